const DAY_MS = 86_400_000;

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

/** The period, cut at each UTC midnight. */
export function daysOf({ from, to }: Period): Period[] {
  return Array.from({ length: dayCountOf({ from, to }) }, (_, index) => {
    const startMs = midnightMsOf(from) + index * DAY_MS;
    return {
      from: new Date(Math.max(startMs, from.getTime())),
      to: new Date(Math.min(startMs + DAY_MS - 1, to.getTime())),
    };
  });
}
