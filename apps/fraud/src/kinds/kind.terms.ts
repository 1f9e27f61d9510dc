import { KYC_STATUSES, type KycStatus, type Payment } from '@app/contracts';
import { exponentOf, parseAmountOrZero } from '@app/money';
import type { Condition } from './kind.definition';

interface Cap {
  maxAmount: string | number;
  currency: string;
}

export function capMinor({ maxAmount, currency }: Cap): bigint {
  const parsed = parseAmountOrZero(maxAmount, currency);
  if (parsed.problem !== undefined) throw new Error(`A stored rule's maxAmount ${parsed.problem}`);
  return parsed.amountMinor;
}

/** Fires on a transfer above the cap whose sender `isRestricted`. */
export function capped(rule: Cap, isRestricted: (transfer: Payment) => boolean): Condition {
  const mostMinor = capMinor(rule);
  return {
    fires: (transfer) => transfer.amountMinor > mostMinor && isRestricted(transfer),
  };
}

export function isBelow(required: KycStatus, { customer }: Payment): boolean {
  return KYC_STATUSES.indexOf(customer.kycStatus) < KYC_STATUSES.indexOf(required);
}

export function capWords({ maxAmount, currency }: Cap): string {
  const format = { style: 'currency', currency, minimumFractionDigits: exponentOf(currency) } as const;
  // It formats text exactly, whatever its type says.
  return new Intl.NumberFormat('en', format).format(maxAmount as number);
}

export const aboveWords = (cap: Cap): string =>
  capMinor(cap) > 0n ? `above ${capWords(cap)}` : `in ${cap.currency}`;

export const belowWords = (status: KycStatus): string =>
  `whose KYC status is below “${status.replace('Verified', ' verified')}”`;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
