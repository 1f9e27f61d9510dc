import { randomInt } from 'node:crypto';

/** Seven random digits and a Luhn check digit. None starts with 0, so it survives as a JSON number. */
export function newCustomerNumber(): string {
  const digits = String(randomInt(1_000_000, 10_000_000));
  return `${digits}${checkDigit(digits)}`;
}

export function checkDigit(digits: string): number {
  const sum = Array.from(digits, Number)
    .reverse()
    .map((digit, index) => (index % 2 === 0 ? digit * 2 : digit))
    .reduce((total, value) => total + (value > 9 ? value - 9 : value), 0);
  return (10 - (sum % 10)) % 10;
}
