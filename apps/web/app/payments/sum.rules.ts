import { formatAmount } from '@app/money';

/** The API writes each amount with all of its currency's decimal places. */
const minorOf = (amount: string): bigint => BigInt(amount.replace('.', ''));

export function sum(one: string, other: string, currency: string): string {
  return formatAmount(minorOf(one) + minorOf(other), currency);
}

export function difference(one: string, other: string, currency: string): string {
  return formatAmount(minorOf(one) - minorOf(other), currency);
}

export function exceeds(one: string, other: string): boolean {
  return minorOf(one) > minorOf(other);
}
