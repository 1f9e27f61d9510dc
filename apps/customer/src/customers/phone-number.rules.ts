import { parsePhoneNumberFromString } from 'libphonenumber-js';
import { digitsOf } from '@app/money';

/**
 * An international number in E.164, so without a trunk prefix such as the `(0)` of `+44 (0)20`. One that has no
 * country, or that the numbering plans do not know, is kept as its digits. Blank is `null`.
 */
export function readPhoneNumber(text: string): string | null | undefined {
  if (text === '') return null;
  const digits = /^\+?\d{7,15}$/.exec(digitsOf(text).replace(/[()./]/g, ''))?.[0];
  const typed = digits?.replace(/^00/, '+') ?? text;
  const parsed = parsePhoneNumberFromString(typed, { extract: false });
  return parsed?.isPossible() && !parsed.ext ? parsed.number : digits;
}
