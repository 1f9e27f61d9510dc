import { DAY_MS } from '@app/platform';

/** Both ends are included. */
export interface Period {
  from: Date;
  to: Date;
}

function midnightMsOf(time: Date): number {
  return Math.floor(time.getTime() / DAY_MS) * DAY_MS;
}

/** How many UTC days a period touches. */
export function dayCountOf({ from, to }: Period): number {
  return (midnightMsOf(to) - midnightMsOf(from)) / DAY_MS + 1;
}

/** The start of the `count` UTC days of which the last holds `to`. */
export function startOfLastDays(count: number, to: Date): Date {
  return new Date(midnightMsOf(to) - (count - 1) * DAY_MS);
}

/** Days are counted from 1970. */
export function dayOf(time: Date): number {
  return midnightMsOf(time) / DAY_MS;
}

export function dateOfDay(day: number): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

/**
 * Splits a period into what daily totals that reach `summedUntil` can answer, and the rest. A day's total is of no
 * use if it holds anything from outside the period.
 */
export function splitAtTotals({ from, to }: Period, summedUntil: Date): { stored?: Period; rest: Period[] } {
  const startMs = Math.ceil(from.getTime() / DAY_MS) * DAY_MS;
  const endMs = summedUntil <= to ? summedUntil.getTime() + 1 : midnightMsOf(new Date(to.getTime() + 1));
  if (startMs >= endMs) return { rest: [{ from, to }] };
  const rest = [
    { from, to: new Date(startMs - 1) },
    { from: new Date(endMs), to },
  ];
  return {
    stored: { from: new Date(startMs), to: new Date(endMs - 1) },
    rest: rest.filter((part) => part.from <= part.to),
  };
}
