import type { Sent, Totals } from '../rules/rule.kinds';

/** What one sender has sent in one currency: in all, and within each window that a rule asks about. */
export class SenderActivity {
  constructor(
    /** Includes transfers that were discounted later, which the windows do not. */
    readonly running: Totals,
    /** Never before the last check, whatever this replica's clock says, so that time and totals rise together. */
    readonly nowMs: number,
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
