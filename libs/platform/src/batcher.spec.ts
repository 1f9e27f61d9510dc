import { setImmediate as nextTurn } from 'node:timers/promises';
import { currentContext, runInContext } from '@app/security';
import { Batcher, BUSY, MAX_BATCH_SIZE } from './batcher';
import { Busy, Unavailable } from './errors/common.errors';

const numbers = (count: number) => [...Array(count).keys()];
const double = async (items: number[]) => items.map((item) => item * 2);

function batcherOf(work: (items: number[]) => Promise<number[]>) {
  const batches: number[][] = [];
  const batcher = new Batcher('test', (items: number[]) => {
    batches.push(items);
    return work(items);
  });
  /** Each item's result, or its error. */
  const submit = (...items: number[]) =>
    Promise.all(items.map((item) => batcher.submit(item).catch((error) => error)));
  return { batches, submit };
}

/** A batcher that is busy with item 0 until it is released. */
async function busyBatcher() {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const { batches, submit } = batcherOf((items) => released.then(() => double(items)));
  const first = submit(0);
  await nextTurn();
  return { batches, submit, first, release };
}

afterEach(() => jest.useRealTimers());

describe('a batcher', () => {
  it('adds no wait: a lone item runs in the next turn of the event loop, with the clock stopped', async () => {
    jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] });
    const { batches, submit } = batcherOf(double);
    const answer = submit(21);
    await nextTurn();
    expect(batches).toEqual([[21]]);
    expect(await answer).toEqual([42]);
  });

  it('runs one batch at a time, and forms the next from what arrives meanwhile', async () => {
    const { batches, submit, release } = await busyBatcher();
    const early = submit(1, 2);
    await nextTurn();
    const late = submit(3);
    await nextTurn();
    expect(batches).toEqual([[0]]);

    release();
    expect([await early, await late]).toEqual([[2, 4], [6]]);
    expect(batches).toEqual([[0], [1, 2, 3]]);
  });

  it('bounds a batch and the queue, keeps the order, and takes items again afterwards', async () => {
    const { batches, submit } = batcherOf(double);
    const answers = await submit(...numbers(2_001));

    expect(answers.pop()).toBeInstanceOf(Unavailable);
    expect(answers).toEqual(await double(numbers(2_000)));
    expect(batches.map(({ length }) => length)).toEqual(Array(20).fill(MAX_BATCH_SIZE));
    expect(await submit(1)).toEqual([2]);
  });

  it('never runs an item that has waited for more than three seconds', async () => {
    jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] });
    const { batches, submit, first, release } = await busyBatcher();
    const stale = submit(1);
    jest.advanceTimersByTime(1);
    const fresh = submit(2);
    jest.advanceTimersByTime(3_000);
    release();

    expect([await first, await stale, await fresh]).toEqual([[0], [expect.any(Unavailable)], [4]]);
    expect(batches).toEqual([[0], [2]]);
  });

  const poison = new Error('unlucky');
  it.each([
    ['rejects', () => Promise.reject(poison), poison],
    [
      'throws at once',
      () => {
        throw poison;
      },
      poison,
    ],
    ['loses a result', (items) => double(items.slice(1)), new Error('0 results for 1 items')],
  ])('fails only the item for which the work %s', async (_, fail, error) => {
    const { submit } = batcherOf((items) => (items.includes(13) ? fail(items) : double(items)));
    expect(await submit(1, 13, 2)).toEqual([2, error, 4]);
    expect(await submit(3)).toEqual([6]);
  });

  it.each([
    ['answers for it', (items) => items.map((item) => (item === 13 ? BUSY : item * 2))],
    ['rejects', () => Promise.reject(new Busy())],
  ])('tries an item again, beside the others, when the work meets its lock and %s', async (_, meetLock) => {
    let isLocked = true;
    const { submit } = batcherOf(async (items) => {
      await nextTurn();
      return isLocked && items.includes(13) ? meetLock(items) : double(items);
    });
    const stuck = submit(13);
    expect([await submit(1), await submit(2)]).toEqual([[2], [4]]);

    isLocked = false;
    expect(await stuck).toEqual([26]);
  });

  it('gives up on an item that stays busy for three seconds', async () => {
    jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] });
    const { batches, submit } = batcherOf(async () => {
      jest.advanceTimersByTime(1_000);
      return [BUSY];
    });
    expect(await submit(1)).toEqual([expect.any(Unavailable)]);
    expect(batches).toHaveLength(4);
  });

  it('fails a whole batch in an outage, without a call per item', async () => {
    const outage = new Unavailable();
    const { batches, submit } = batcherOf(() => Promise.reject(outage));
    expect(await submit(1, 2)).toEqual([outage, outage]);
    expect(batches).toEqual([[1, 2]]);
  });

  it("runs a batch under all its requests' ids, and under no one's caller", async () => {
    const batcher = new Batcher('test', async (items: string[]) => items.map(() => currentContext()));
    const caller = { id: 'ada', name: 'ada', roles: [] };
    const contexts = await Promise.all(
      ['a', 'b', 'a'].map((requestId) =>
        runInContext({ requestId, caller }, () => batcher.submit(requestId)),
      ),
    );
    expect(contexts).toEqual(Array(3).fill({ requestId: 'a', sharedRequestIds: ['b'] }));
  });
});
