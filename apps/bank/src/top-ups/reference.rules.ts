import { withAsciiDigits } from '@app/money';

/** Banks break a text anywhere, and people group a reference as they like. */
const REFERENCE = new RegExp(
  ['R', 'F', '(\\d)', '(\\d)', 'W', ...Array<string>(8).fill('(\\d)')].join('[\\s\\p{Cf}-]*'),
  'giu',
);

/** ISO 11649, around `W` and the customer number. A bare number would not do: one date in ten passes its check digit. */
export function referenceOf(customerNumber: string): string {
  // The letters W, R and F count as 32, 27 and 15.
  const check = 98n - (BigInt(`32${customerNumber}271500`) % 97n);
  return `RF${String(check).padStart(2, '0')}W${customerNumber}`;
}

/** The customer numbers of the valid references in a text, once each. */
export function customersNamedIn(text: string): string[] {
  const found = [...withAsciiDigits(text).matchAll(REFERENCE)].map(([, ...digits]) => digits.join(''));
  const valid = found.filter((digits) => referenceOf(digits.slice(2)).slice(2, 4) === digits.slice(0, 2));
  return [...new Set(valid.map((digits) => digits.slice(2)))];
}
