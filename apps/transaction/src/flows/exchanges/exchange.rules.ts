import { ALL_BASIS_POINTS, exponentOf } from '@app/money';

/** Exact, and above zero. */
interface Fraction {
  over: bigint;
  under: bigint;
}

/** Units of a currency for one of the base, and what the operator keeps of each exchange to or from it. */
export interface RateTerms {
  currency: string;
  rate: string;
  marginBasisPoints: number;
}

export type Asked = { amountMinor: bigint } | { toAmountMinor: bigint };

export interface Price {
  amountMinor: bigint;
  toAmountMinor: bigint;
  /** What the customer pays more than the middle rate would ask, in the currency that they pay. */
  costMinor: bigint;
  rate: string;
  midRate: string;
}

const WHOLE = BigInt(ALL_BASIS_POINTS);
const SHOWN_DIGITS = 12;

function fractionOf(decimal: string): Fraction {
  const [whole = '', places = ''] = decimal.split('.');
  return { over: BigInt(whole + places), under: 10n ** BigInt(places.length) };
}

const times = (a: Fraction, b: Fraction): Fraction => ({ over: a.over * b.over, under: a.under * b.under });
const inverse = ({ over, under }: Fraction): Fraction => ({ over: under, under: over });
const down = (minor: bigint, { over, under }: Fraction): bigint => (minor * over) / under;
const up = (minor: bigint, { over, under }: Fraction): bigint => (minor * over + under - 1n) / under;

/** To twelve digits, cut off. No amount is ever worked out from it. */
function shown(fraction: Fraction): string {
  let places = 0;
  while (String(down(10n ** BigInt(places), fraction)).length < SHOWN_DIGITS) places += 1;
  const digits = String(down(10n ** BigInt(places), fraction)).padStart(places + 1, '0');
  const point = digits.length - places;
  return `${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.?0*$/, '');
}

/**
 * Prices an exchange from either amount. It goes by way of the base and pays both margins, and what cannot be paid
 * exactly is rounded against the customer. So no exchange adds to their worth at the middle rates, and no circle can.
 */
export function priceOf(from: RateTerms, to: RateTerms, asked: Asked): Price {
  const kept = ({ marginBasisPoints }: RateTerms): Fraction => ({
    over: WHOLE - BigInt(marginBasisPoints),
    under: WHOLE,
  });
  const mid = times(fractionOf(to.rate), inverse(fractionOf(from.rate)));
  const rate = times(mid, times(kept(from), kept(to)));
  const inMinorUnits = {
    over: 10n ** BigInt(exponentOf(to.currency)),
    under: 10n ** BigInt(exponentOf(from.currency)),
  };
  const paid = times(rate, inMinorUnits);
  const [amountMinor, toAmountMinor] =
    'amountMinor' in asked
      ? [asked.amountMinor, down(asked.amountMinor, paid)]
      : [up(asked.toAmountMinor, inverse(paid)), asked.toAmountMinor];
  const costMinor = amountMinor - down(toAmountMinor, inverse(times(mid, inMinorUnits)));
  return { amountMinor, toAmountMinor, costMinor, rate: shown(rate), midRate: shown(mid) };
}

/** Whether `rate` is more than a tenth above or below `known`. */
export function isFarFrom(known: string, rate: string): boolean {
  const { over, under } = times(fractionOf(rate), inverse(fractionOf(known)));
  return over * 10n > under * 11n || over * 10n < under * 9n;
}
