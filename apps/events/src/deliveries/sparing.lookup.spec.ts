import { sparingThreads } from './sparing.lookup';

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

it('looks a name up once at a time, and lets slow names take turns until they are quick again', async () => {
  const takesMs = { a: 10_000, b: 10_000, quick: 10 };
  const running = [];
  const find = sparingThreads(async (name) => {
    running.push(name);
    await new Promise((resolve) => setTimeout(resolve, takesMs[name]));
    running.splice(running.indexOf(name), 1);
    if (name === 'a') throw new Error('unknown');
    return name;
  });
  const round = async () => {
    const found = Promise.all(['a', 'a', 'b', 'quick'].map((name) => find(name).catch(() => null)));
    await jest.advanceTimersByTimeAsync(1);
    const atOnce = [...running].sort();
    await jest.runAllTimersAsync();
    expect(await found).toEqual([null, null, 'b', 'quick']);
    return atOnce;
  };

  expect(await round()).toEqual(['a', 'b', 'quick']);
  takesMs.b = 10;
  expect(await round()).toEqual(['a', 'quick']);
  expect(await round()).toEqual(['a', 'b', 'quick']);
});
