import { Unavailable } from './errors/common.errors';

const MAX_WAIT_MS = 5_000;

/** Runs the work for one key one at a time, in the order of its arrival. Whoever waits holds no connection. */
export class Turns {
  /** For each key that is in use, when its last work will have ended. */
  private readonly ends = new Map<string, Promise<unknown>>();

  /** Work whose turn comes too late is refused. */
  take<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    const giveUpAtMs = performance.now() + MAX_WAIT_MS;
    const result = Promise.resolve(this.ends.get(key)).then(() => {
      if (performance.now() > giveUpAtMs) throw new Unavailable({ cause: 'waited too long for its turn' });
      return work();
    });
    const leave = (): boolean => this.ends.get(key) === end && this.ends.delete(key);
    const end: Promise<unknown> = result.then(leave, leave);
    this.ends.set(key, end);
    return result;
  }
}
