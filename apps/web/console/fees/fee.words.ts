import { ALL_BASIS_POINTS, feeOf, formatAmount, parseAmountOrZero } from '@app/money';
import { browserLocale, formatMoney, isZero, type Schemas } from '../../shared';

export type Schedule = Schemas['FeeSchedule'];

/** What a fee is for. */
export type FeeKey = Pick<Schedule, 'type' | 'currency'>;

export function keyWords({ type, currency }: FeeKey): string {
  return `${type.toLowerCase()}s in ${currency}`;
}

/** "$0.25 + 1.5%, at most $5.00" */
export function feeWords({ fixed, basisPoints, min, max, currency }: Schedule): string {
  const money = (amount: string): string => formatMoney(amount, currency);
  const percent = new Intl.NumberFormat(browserLocale(), { style: 'percent', maximumFractionDigits: 2 });
  const parts = [
    (!isZero(fixed) || basisPoints === 0) && money(fixed),
    basisPoints > 0 && percent.format(basisPoints / ALL_BASIS_POINTS),
  ];
  const bounds = [min && `at least ${money(min)}`, max && `at most ${money(max)}`];
  return [parts.filter(Boolean).join(' + '), ...bounds].filter(Boolean).join(', ');
}

/** What a customer would pay for an amount, by the function that the server prices with. */
export function priceOf(schedule: Schedule, amount: string): { fee: string; total: string } {
  const { fixed, basisPoints, min, max, currency } = schedule;
  const minorOf = (decimal: string): bigint => {
    const parsed = parseAmountOrZero(decimal, currency);
    if (parsed.problem !== undefined) throw new RangeError(`${decimal} ${parsed.problem}`);
    return parsed.amountMinor;
  };
  const prices = {
    fixedMinor: minorOf(fixed),
    basisPoints,
    minMinor: min === null ? null : minorOf(min),
    maxMinor: max === null ? null : minorOf(max),
  };
  const feeMinor = feeOf(prices, minorOf(amount));
  return { fee: formatAmount(feeMinor, currency), total: formatAmount(feeMinor + minorOf(amount), currency) };
}

export const EXAMPLE_AMOUNT = '100';
