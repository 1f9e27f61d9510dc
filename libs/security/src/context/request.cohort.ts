import timers from 'node:timers';

/** Taken at the start, so that an application's tests can fake timers without stopping its requests. */
const { setImmediate } = timers;

let gathering: Promise<void> | undefined;

/**
 * Resolves once the event loop has read every request that is waiting, for all of them at once. They then take
 * each step together, while its code is still in the processor's cache, and a lone request waits for nothing.
 * As a promise, it leaves each request its own async context.
 */
export function joinCohort(): Promise<void> {
  return (gathering ??= new Promise((resolve) => {
    setImmediate(() => {
      gathering = undefined;
      resolve();
    });
  }));
}
