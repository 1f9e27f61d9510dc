import { setTimeout as sleep } from 'node:timers/promises';
import { currentContext, type RequestContext, runInContext } from '@app/security';
import { Busy, Unavailable } from './errors/common.errors';
import { sampledTrace, startSpan, traced } from './tracing/span.starter';

export const MAX_BATCH_SIZE = 100;
const MAX_WAITING = 2_000;
const MAX_WAIT_MS = 3_000;
const MOST_RETRY_PAUSE_MS = 30;

/** In place of a result: nothing was done for this item, because someone else holds a lock that it needs. */
export const BUSY = 'busy';
export type OrBusy<Result> = Result | typeof BUSY;

interface Waiter<Item, Result> {
  item: Item;
  /** Its own span, if its trace is being kept. */
  trace?: string;
  /** The batch that has served it, for that span to link to. */
  batchTrace?: string;
  requestId?: string;
  sinceMs: number;
  resolve: (result: Result) => void;
  reject: (error: unknown) => void;
}

interface Lane<Item, Result> {
  waiting: Waiter<Item, Result>[];
  /** How many batches are under way, or about to be. */
  running: number;
}

interface Limits {
  /** The most items in a batch. */
  size?: number;
  /** The most batches under way. */
  atOnce?: number;
}

/**
 * Lets the requests that wait at the same moment share one call, with its statements and its commit. What arrives
 * while it runs forms the next batch, so there is no timer and an idle system adds no wait.
 *
 * `run` answers item for item, states a refusal as a result, and must be safe to repeat. Items that meet a lock
 * are tried again in a lane of their own, so that they keep no other item waiting.
 */
export class Batcher<Item, Result> {
  private readonly arrivals: Lane<Item, Result> = { waiting: [], running: 0 };
  private readonly retries: Lane<Item, Result> = { waiting: [], running: 0 };

  constructor(
    /** Of its spans. */
    private readonly name: string,
    private readonly run: (items: Item[]) => Promise<OrBusy<Result>[]>,
    private readonly limits: Limits = {},
  ) {}

  submit(item: Item): Promise<Result> {
    const parent = sampledTrace();
    const span = parent === undefined ? undefined : startSpan?.(this.name, { parent });
    let waiter!: Waiter<Item, Result>;
    const result = new Promise<Result>((resolve, reject) => {
      waiter = {
        item,
        requestId: currentContext()?.requestId,
        trace: span?.trace,
        batchTrace: undefined,
        sinceMs: performance.now(),
        resolve,
        reject,
      };
      this.enter(this.arrivals, waiter);
    });
    if (span)
      result.then(
        () => span.end({ link: waiter.batchTrace }),
        () => span.end({ link: waiter.batchTrace, isFailed: true }),
      );
    return result;
  }

  private enter(lane: Lane<Item, Result>, waiter: Waiter<Item, Result>): void {
    if (lane.waiting.length >= MAX_WAITING) {
      waiter.reject(new Unavailable({ cause: 'a queue is full' }));
      return;
    }
    lane.waiting.push(waiter);
    if (lane.running >= (this.limits.atOnce ?? 1)) return;
    lane.running += 1;
    // After the current turn of the event loop, whose other requests can then join.
    setImmediate(() => void this.drain(lane));
  }

  private async drain(lane: Lane<Item, Result>): Promise<void> {
    const cause = `waited too long ${lane === this.retries ? 'for a lock' : 'in a queue'}`;
    while (lane.waiting.length > 0) {
      // At random, so that two replicas which each hold what the other needs do not meet again.
      if (lane === this.retries) await sleep(Math.random() * MOST_RETRY_PAUSE_MS);
      const oldestMs = performance.now() - MAX_WAIT_MS;
      const batch = lane.waiting.splice(0, this.limits.size ?? MAX_BATCH_SIZE).filter((waiter) => {
        if (waiter.sinceMs < oldestMs) waiter.reject(new Unavailable({ cause }));
        return waiter.sinceMs >= oldestMs;
      });
      if (batch.length > 0) await this.settle(batch);
    }
    lane.running -= 1;
  }

  /** The batch is part of the trace of its first item that has one. It and all such items link to each other. */
  private runTraced(batch: Waiter<Item, Result>[]): Promise<OrBusy<Result>[]> {
    const links = batch.flatMap(({ trace }) => trace ?? []);
    const run = (): Promise<OrBusy<Result>[]> => {
      for (const waiter of batch) if (waiter.trace) waiter.batchTrace = sampledTrace();
      return this.run(batch.map((waiter) => waiter.item));
    };
    return traced(
      `batch: ${this.name}`,
      { links, attributes: { 'wallet.batch.size': batch.length } },
      run,
      links[0],
    );
  }

  private async settle(batch: Waiter<Item, Result>[]): Promise<void> {
    try {
      const results = await runInContext(contextOf(batch), () => this.runTraced(batch));
      if (results.length !== batch.length)
        throw new Error(`${results.length} results for ${batch.length} items`);
      batch.forEach((waiter, index) => {
        if (results[index] === BUSY) this.enter(this.retries, waiter);
        else waiter.resolve(results[index] as Result);
      });
    } catch (error) {
      const isBusy = error instanceof Busy;
      // An outage is everyone's. Any other failure may be one item's, and must not touch the rest.
      if (batch.length > 1 && (isBusy || !(error instanceof Unavailable)))
        await Promise.all(batch.map((waiter) => this.settle([waiter])));
      else batch.forEach((waiter) => (isBusy ? this.enter(this.retries, waiter) : waiter.reject(error)));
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
