import type { Sent, Totals, Transfer } from '../rules/rule.kinds';

/** What one sender has sent in one currency: in all, and within each window that a rule asks about. */
export class SenderActivity {
  constructor(
    /** Includes transfers that were discounted later, which the windows do not. */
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

/** One sender's totals in one currency and window, as the database gives them. */
export interface WindowRow extends Totals {
  key: string;
  windowMs: bigint;
  nowMs: bigint;
  lastAtMs: bigint;
  runningCount: bigint;
  runningAmountMinor: bigint;
}

export function activityKey({ sender, currency }: Transfer): string {
  return sender.id + currency;
}

/** Finds the activity of the sender of any transfer that `rows` were read for. */
export function activities(rows: WindowRow[]): (transfer: Transfer) => SenderActivity {
  const byKey = new Map<string, SenderActivity>();
  for (const {
    key,
    windowMs,
    nowMs,
    lastAtMs,
    runningCount,
    runningAmountMinor,
    count,
    amountMinor,
  } of rows) {
    const running = { count: runningCount, amountMinor: runningAmountMinor };
    const activity = byKey.get(key) ?? new SenderActivity(running, Number(nowMs), lastAtMs > nowMs);
    activity.windows.set(Number(windowMs), { count, amountMinor });
    byKey.set(key, activity);
  }
  return (transfer) => byKey.get(activityKey(transfer)) as SenderActivity;
}
