import { MAX_AMOUNT_MINOR } from '@app/money';
import type { FeeSchedule } from '../transaction.tables';

export const ALL_BASIS_POINTS = 10_000;

/** Half a minor unit rounds up. Like any amount, a fee is never above the largest. */
export function feeOf(
  { fixedMinor, basisPoints, minMinor, maxMinor }: FeeSchedule,
  amountMinor: bigint,
): bigint {
  const whole = BigInt(ALL_BASIS_POINTS);
  const feeMinor = fixedMinor + (amountMinor * BigInt(basisPoints) + whole / 2n) / whole;
  const [leastMinor, mostMinor] = [minMinor ?? 0n, maxMinor ?? MAX_AMOUNT_MINOR];
  if (feeMinor < leastMinor) return leastMinor;
  return feeMinor > mostMinor ? mostMinor : feeMinor;
}
