const SLOW_MS = 2_000;
const MOST_SLOW_NAMES = 200;

/**
 * A lookup cannot be cancelled, and takes one of the two threads that the whole process has for names. So sockets
 * share one that is under way, and names that were slow the last time take turns, which leaves a thread free.
 */
export function sparingThreads<Found>(
  lookUp: (name: string) => Promise<Found>,
): (name: string) => Promise<Found> {
  const underWay = new Map<string, Promise<Found>>();
  const slowNames = new Set<string>();
  let slowLane: Promise<unknown> = Promise.resolve();

  const timed = (name: string): Promise<Found> => {
    const startMs = performance.now();
    return lookUp(name).finally(() => {
      if (slowNames.size >= MOST_SLOW_NAMES) slowNames.clear();
      if (performance.now() - startMs < SLOW_MS) slowNames.delete(name);
      else slowNames.add(name);
    });
  };

  const inTurn = (name: string): Promise<Found> => {
    const found = slowLane.then(() => timed(name));
    slowLane = found.catch(() => undefined);
    return found;
  };

  return (name) => {
    const found =
      underWay.get(name) ?? (slowNames.has(name) ? inTurn : timed)(name).finally(() => underWay.delete(name));
    underWay.set(name, found);
    return found;
  };
}
