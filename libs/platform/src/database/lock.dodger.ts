import { BUSY, type OrBusy } from '../batcher';
import { Busy } from '../errors/common.errors';

/** Ten times a wait for a lock, so that whatever a waiting batch holds is free nearly all the time. */
const SKIP_FOR_MS = 250;

/**
 * Runs batches that take locks. They wait for each, which is fair, until one stays taken. Then they leave out what
 * is locked for a while: a batch that waits holds its other locks, and so would pass the delay on to their owners.
 */
export class LockDodger {
  private skipUntilMs = 0;

  /** With `skipLocked`, `attempt` should take the locks that are free, and answer `BUSY` for the other items. */
  async run<Item, Result>(
    items: Item[],
    attempt: (items: Item[], skipLocked: boolean) => Promise<OrBusy<Result>[]>,
  ): Promise<OrBusy<Result>[]> {
    for (const skipLocked of performance.now() < this.skipUntilMs ? [true] : [false, true]) {
      try {
        return await attempt(items, skipLocked);
      } catch (error) {
        if (!(error instanceof Busy)) throw error;
        this.skipUntilMs = performance.now() + SKIP_FOR_MS;
      }
    }
    if (items.length === 1) return [BUSY];
    // It is a lock that cannot be skipped, such as on a row that one item writes. Halving finds that item.
    const half = Math.ceil(items.length / 2);
    return [
      ...(await this.run(items.slice(0, half), attempt)),
      ...(await this.run(items.slice(half), attempt)),
    ];
  }
}
