import type { Schemas } from '../../shared';
import { minorOf } from '../kit/shape.rules';

export const VOLUME_TYPES = ['Transfer', 'Deposit', 'Withdrawal', 'Exchange'] as const;

/** In minor units. */
export type Day = Record<(typeof VOLUME_TYPES)[number] | 'Fees', bigint> & { day: string };

const DAY_MS = 86_400_000;

/** Each day of a summary's period, with what was completed in it. Fees are less those that reversals gave back. */
export function daysOf({ from, to, items }: Schemas['TransactionSummary']): Day[] {
  const days = new Map<string, Day>();
  for (let at = Date.parse(from.slice(0, 10)); at <= Date.parse(to); at += DAY_MS) {
    const day = new Date(at).toISOString().slice(0, 10);
    days.set(day, { day, Transfer: 0n, Deposit: 0n, Withdrawal: 0n, Exchange: 0n, Fees: 0n });
  }
  for (const { day, type, status, amount, fees } of items) {
    const totals = days.get(day);
    if (!totals || status !== 'Completed') continue;
    totals.Fees += type === 'Reversal' ? -minorOf(fees) : minorOf(fees);
    const counted = VOLUME_TYPES.find((each) => each === type);
    if (counted) totals[counted] += minorOf(amount);
  }
  return [...days.values()];
}
