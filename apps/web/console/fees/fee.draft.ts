import { ALL_BASIS_POINTS } from '@app/money';
import { amountOf, amountProblem, amountText } from '../../shared';
import { minorOf } from '../kit';
import type { Schedule } from './fee.words';

/** A fee as it is typed. The names are the API's, but `basisPoints` is typed in per cent. */
export type Draft = Record<'fixed' | 'basisPoints' | 'min' | 'max', string>;

export function draftOf(schedule: Schedule | undefined): Draft {
  return {
    fixed: amountText(schedule?.fixed ?? ''),
    basisPoints: schedule ? amountText(String(schedule.basisPoints / 100)) : '',
    min: amountText(schedule?.min ?? ''),
    max: amountText(schedule?.max ?? ''),
  };
}

/** Nothing up to 100 is grouped, so a point and a comma can only mean the same. */
export function basisPointsOf(typed: string): number {
  const [, whole = 'NaN', fraction = ''] = /^\s*(\d{0,3})(?:[.,](\d{1,2}))?\s*%?\s*$/.exec(typed) ?? [];
  return Number(whole + fraction.padEnd(2, '0'));
}

export function problemsOf(draft: Draft, currency: string): Record<keyof Draft, string | null> {
  const problemOf = (typed: string): string | null =>
    typed.trim() ? amountProblem(typed, currency, { allowZero: true }) : null;
  const sizeOf = (typed: string): bigint => minorOf(amountOf(typed, currency));
  const { min, max } = draft;
  const hasBounds = [min, max].every((typed) => typed.trim() && !problemOf(typed));
  const isEmpty = Object.values(draft).every((typed) => !typed.trim());
  return {
    fixed: isEmpty ? 'Enter a fixed part, a percentage, or both.' : problemOf(draft.fixed),
    basisPoints:
      basisPointsOf(draft.basisPoints) <= ALL_BASIS_POINTS
        ? null
        : 'Enter 0 to 100, with at most two decimal places.',
    min: hasBounds && sizeOf(min) > sizeOf(max) ? 'The least cannot be above the most.' : problemOf(min),
    max: problemOf(max),
  };
}

/** Of a draft that has no problems. */
export function pricesOf(draft: Draft, currency: string): Pick<Schedule, keyof Draft> {
  const read = (typed: string): string | null => (typed.trim() ? amountOf(typed, currency) : null);
  return {
    fixed: read(draft.fixed) ?? '0',
    basisPoints: basisPointsOf(draft.basisPoints),
    min: read(draft.min),
    max: read(draft.max),
  };
}
