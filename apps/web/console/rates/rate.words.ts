import { browserLocale, formatRate } from '../../shared';
import type { Rate } from './rate.queries';
import { inverseOf, moveOf } from './rate.rules';

type Terms = Pick<Rate, 'currency' | 'base' | 'rate'>;

/** The most that Intl shows. */
const ALL_DIGITS = 21;

export function rateWords({ base, rate, currency }: Terms): string {
  return formatRate(base, rate, currency, ALL_DIGITS);
}

export function inverseWords({ base, rate, currency }: Terms): string {
  return formatRate(currency, inverseOf(rate), base);
}

export function percentWords(basisPoints: number | bigint): string {
  const format = new Intl.NumberFormat(browserLocale(), { style: 'percent', maximumFractionDigits: 2 });
  return format.format(`${basisPoints}e-4` as `${number}`);
}

/** What a rate means both ways, and how far it is from the present one. */
export function meaningOf(terms: Terms, present: Rate | undefined): string {
  const meaning = `${rateWords(terms)}, and so ${inverseWords(terms)}.`;
  if (present?.base !== terms.base) return `${meaning} There is no present rate to compare it with.`;
  const move = moveOf(present.rate, terms.rate);
  const known = present.status === 'Active' ? 'the present rate' : 'the rate that has run out';
  if (move === 0n) return `${meaning} That is ${known}.`;
  const distance = move > 0n ? `${percentWords(move)} above` : `${percentWords(-move)} below`;
  return `${meaning} That is ${distance} ${known}, ${rateWords(present)}.`;
}
