/** Shares one run of `work`, and its result or failure, among the calls of the next `keptMs` after it ends. */
export function keptFor<Result>(keptMs: number, work: () => Promise<Result>): () => Promise<Result> {
  let result: Promise<Result> | undefined;
  let keptUntilMs = 0;
  return () => {
    if (!result || performance.now() >= keptUntilMs) {
      result = work().finally(() => (keptUntilMs = performance.now() + keptMs));
      keptUntilMs = Infinity;
    }
    return result;
  };
}
