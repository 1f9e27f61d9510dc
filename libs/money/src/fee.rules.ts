import { MAX_AMOUNT_MINOR } from './amount.rules';

export const ALL_BASIS_POINTS = 10_000;

interface Prices {
  fixedMinor: bigint;
  basisPoints: number;
  minMinor: bigint | null;
  maxMinor: bigint | null;
}

/** Half a minor unit rounds up. Like any amount, a fee is never above the largest. */
export function feeOf({ fixedMinor, basisPoints, minMinor, maxMinor }: Prices, amountMinor: bigint): bigint {
  const whole = BigInt(ALL_BASIS_POINTS);
  const feeMinor = fixedMinor + (amountMinor * BigInt(basisPoints) + whole / 2n) / whole;
  const [leastMinor, mostMinor] = [minMinor ?? 0n, maxMinor ?? MAX_AMOUNT_MINOR];
  if (feeMinor < leastMinor) return leastMinor;
  return feeMinor > mostMinor ? mostMinor : feeMinor;
}

/** The largest amount that `availableMinor` covers together with its fee, or 0. No fee falls as its amount rises. */
export function mostPayable(prices: Prices | undefined, availableMinor: bigint): bigint {
  const isCovered = (amountMinor: bigint): boolean =>
    amountMinor + (prices ? feeOf(prices, amountMinor) : 0n) <= availableMinor;
  let [covered, tooMuch] = [0n, MAX_AMOUNT_MINOR + 1n];
  while (tooMuch - covered > 1n) {
    const middle = (covered + tooMuch) / 2n;
    if (isCovered(middle)) covered = middle;
    else tooMuch = middle;
  }
  return covered;
}
