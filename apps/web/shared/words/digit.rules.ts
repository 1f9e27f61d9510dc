import { withAsciiDigits } from '@app/money';

/** A typed number as the API reads it: in any script's digits, and with no spaces, dashes or invisible marks. */
export function digitsOf(typed: string): string {
  return withAsciiDigits(typed).replace(/[\s\p{Pd}\p{Cf}]/gu, '');
}
