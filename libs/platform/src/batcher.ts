import { currentContext, type RequestContext, runInContext } from '@app/security';
import { Unavailable } from './errors/common.errors';

export const MAX_BATCH_SIZE = 100;
const MAX_WAITING = 2_000;
const MAX_WAIT_MS = 3_000;

interface Waiter<Item, Result> {
  item: Item;
  requestId?: string;
  sinceMs: number;
  resolve: (result: Result) => void;
  reject: (error: unknown) => void;
}

/**
 * Lets the requests that wait at the same moment share one call, with its statements and its commit. One batch runs
 * at a time, and what arrives meanwhile forms the next, so there is no timer and an idle system adds no wait.
 *
 * `run` answers item for item, states a refusal as a result, and must be safe to repeat.
 */
export class Batcher<Item, Result> {
  private readonly waiting: Waiter<Item, Result>[] = [];
  private draining = false;

  constructor(private readonly run: (items: Item[]) => Promise<Result[]>) {}

  submit(item: Item): Promise<Result> {
    if (this.waiting.length >= MAX_WAITING)
      return Promise.reject(new Unavailable({ cause: 'a queue is full' }));
    return new Promise((resolve, reject) => {
      this.waiting.push({
        item,
        requestId: currentContext()?.requestId,
        sinceMs: Date.now(),
        resolve,
        reject,
      });
      if (this.draining) return;
      this.draining = true;
      // After the current turn of the event loop, whose other requests can then join.
      setImmediate(() => void this.drain());
    });
  }

  private async drain(): Promise<void> {
    while (this.waiting.length > 0) {
      const batch = this.waiting.splice(0, MAX_BATCH_SIZE).filter((waiter) => {
        const isFresh = Date.now() - waiter.sinceMs <= MAX_WAIT_MS;
        if (!isFresh) waiter.reject(new Unavailable({ cause: 'waited too long in a queue' }));
        return isFresh;
      });
      if (batch.length > 0) await this.settle(batch);
    }
    this.draining = false;
  }

  private async settle(batch: Waiter<Item, Result>[]): Promise<void> {
    try {
      const results = await runInContext(contextOf(batch), () =>
        this.run(batch.map((waiter) => waiter.item)),
      );
      if (results.length !== batch.length)
        throw new Error(`${results.length} results for ${batch.length} items`);
      batch.forEach((waiter, index) => waiter.resolve(results[index] as Result));
    } catch (error) {
      // An outage is everyone's. Any other failure may be one item's, and must not touch the rest.
      if (error instanceof Unavailable || batch.length === 1) batch.forEach((waiter) => waiter.reject(error));
      else await Promise.all(batch.map((waiter) => this.settle([waiter])));
    }
  }
}

/** The ids of the batch's requests, and no one's caller. */
function contextOf(batch: { requestId?: string }[]): RequestContext | undefined {
  const ids = new Set<string>();
  for (const { requestId } of batch) if (requestId !== undefined) ids.add(requestId);
  const [requestId, ...sharedRequestIds] = ids;
  return requestId === undefined ? undefined : { requestId, sharedRequestIds };
}
