import { StatementDoesNotAddUp } from '../statement.errors';

/** A row, with the balance after it if the file has one there. */
export interface Step {
  day: string;
  amountMinor: bigint;
  afterMinor: bigint | undefined;
}

/**
 * The balance in which the rows end, in whatever order they stand, or nothing if they do not tell. Each row leads from
 * one balance to another, so the end is the one that is reached once more than it is left.
 */
export function closingBalanceOf(steps: Step[]): bigint | undefined {
  const days = [...new Set(steps.map(({ day }) => day))].sort();
  const on = (day: string | undefined): Step[] => steps.filter((step) => step.day === day);
  if (steps.some(({ afterMinor }) => afterMinor === undefined)) {
    // Such a bank gives a balance for each day.
    const [only, ...others] = on(days.at(-1)).filter(({ afterMinor }) => afterMinor !== undefined);
    return others.length === 0 ? only?.afterMinor : undefined;
  }
  const [end, ...others] = endsOf(steps);
  if (others.length > 0)
    throw new StatementDoesNotAddUp({
      detail: "The file's balances do not follow from its amounts. A row is missing or was changed.",
    });
  if (end !== undefined) return end;

  // They end where they began. The last day whose rows do not is then the one to ask.
  const byDay = new Map<string, Step[]>(days.map((day) => [day, []]));
  for (const step of steps) byDay.get(step.day)?.push(step);
  const ends = [...byDay.values()].map(endsOf).findLast((each) => each.length > 0);
  return ends?.length === 1 ? ends[0] : undefined;
}

function endsOf(steps: Step[]): bigint[] {
  const surplus = new Map<bigint, number>();
  const count = (balance: bigint, change: number): unknown =>
    surplus.set(balance, (surplus.get(balance) ?? 0) + change);
  for (const { amountMinor, afterMinor = 0n } of steps) {
    count(afterMinor, 1);
    count(afterMinor - amountMinor, -1);
  }
  return [...surplus].flatMap(([balance, times]) => Array<bigint>(Math.max(times, 0)).fill(balance));
}
