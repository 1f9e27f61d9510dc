import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { joinCohort } from './request.cohort';

describe('a cohort', () => {
  it('takes each step together, and leaves each member its own async context', async () => {
    const storage = new AsyncLocalStorage<string>();
    const steps: string[] = [];
    const serve = async () => {
      await joinCohort();
      steps.push(`check ${storage.getStore()}`);
      await Promise.resolve();
      steps.push(`answer ${storage.getStore()}`);
    };
    const first = storage.run('a', serve);
    await new Promise((resolve) => process.nextTick(resolve));
    await Promise.all([first, storage.run('b', serve)]);
    expect(steps).toEqual(['check a', 'check b', 'answer a', 'answer b']);
  });

  it("goes on while an application's tests fake the timers", async () => {
    jest.useFakeTimers();
    await expect(joinCohort().finally(() => jest.useRealTimers())).resolves.toBeUndefined();
  });

  it('holds a lone request only until the end of this turn of the event loop, every time', async () => {
    for (let count = 0; count < 2; count += 1) {
      const served = jest.fn();
      void joinCohort().then(served);
      await Promise.resolve();
      expect(served).not.toHaveBeenCalled();
      await nextTurn();
      expect(served).toHaveBeenCalled();
    }
  });
});
