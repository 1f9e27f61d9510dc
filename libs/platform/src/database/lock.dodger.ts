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

  /** With `skipLocked`, `attempt` must take the locks that are free, and answer `BUSY` for the other items. */
  async run<Result>(
    items: unknown[],
    attempt: (skipLocked: boolean) => Promise<OrBusy<Result>[]>,
  ): Promise<OrBusy<Result>[]> {
    for (const skipLocked of performance.now() < this.skipUntilMs ? [true] : [false, true]) {
      try {
        return await attempt(skipLocked);
      } catch (error) {
        if (!(error instanceof Busy)) throw error;
        this.skipUntilMs = performance.now() + SKIP_FOR_MS;
      }
    }
    return items.map(() => BUSY);
  }
}
