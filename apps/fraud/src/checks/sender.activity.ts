import type { CheckedType, Payment } from '@app/contracts';
import type { Sent, Totals } from '../kinds/kind.definition';

/** What one sender has sent in one currency and type: in all, and within each window that a rule asks about. */
export class SenderActivity {
  /** How many failed checks in its windows could be dropped from the running totals. */
  droppable = 0;

  constructor(
    /** Includes transfers that failed later, which the windows do not. */
    readonly running: Totals,
    readonly nowMs: number,
    /** Whether the clock has been set back since the sender's last check. */
    readonly hasFutureChecks: boolean,
    readonly windows = new Map<number, Totals>(),
  ) {}

  readonly sent: Sent = (windowMs) => {
    const totals = this.windows.get(windowMs);
    if (!totals) throw new Error(`The window of ${windowMs} ms was not read`);
    return totals;
  };

  count(amountMinor: bigint): void {
    for (const totals of [this.running, ...this.windows.values()]) {
      totals.count += 1n;
      totals.amountMinor += amountMinor;
    }
  }
}

/** One sender's totals in one currency and type and window, as the database gives them. */
export interface WindowRow extends Totals {
  key: string;
  windowMs: bigint;
  nowMs: bigint;
  lastAtMs: bigint;
  runningCount: bigint;
  runningAmountMinor: bigint;
  droppable: bigint;
}

/** Running totals are kept for each sender, currency and type. */
export function activityKey({ customer, currency }: Payment, type: CheckedType): string {
  return customer.id + currency + type;
}

export type Activities = (transfer: Payment, type: CheckedType) => SenderActivity;

/** What a transfer's sender has sent of several types together. */
export function sentBy(
  transfer: Payment,
  activityOf: Activities,
): (types: CheckedType[], windowMs: number) => Totals {
  return (types, windowMs) =>
    types
      .map((type) => activityOf(transfer, type).sent(windowMs))
      .reduce((one, other) => ({
        count: one.count + other.count,
        amountMinor: one.amountMinor + other.amountMinor,
      }));
}

/** Finds the activity of the sender of any transfer that `rows` were read for. */
export function activities(rows: WindowRow[]): Activities {
  const byKey = new Map<string, SenderActivity>();
  for (const row of rows) {
    const { key, windowMs, nowMs, lastAtMs, count, amountMinor, droppable } = row;
    const running = { count: row.runningCount, amountMinor: row.runningAmountMinor };
    const activity = byKey.get(key) ?? new SenderActivity(running, Number(nowMs), lastAtMs > nowMs);
    activity.windows.set(Number(windowMs), { count, amountMinor });
    activity.droppable = Math.max(activity.droppable, Number(droppable));
    byKey.set(key, activity);
  }
  return (transfer, type) => byKey.get(activityKey(transfer, type)) as SenderActivity;
}
