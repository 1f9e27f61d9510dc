/** A whole number from the environment, with which a long run is sized or seeded. */
export function runSetting(name: string, usual: number, least = 0) {
  const value = process.env[name] ? Number(process.env[name]) : usual;
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new Error(`${name} must be a whole number of at least ${least}, and is "${process.env[name]}".`);
}

/** Prints without the stack trace that Jest puts under `console.log`. */
export const say = (...lines: string[]) => void process.stderr.write(`${lines.join('\n')}\n`);

/** Such as `2 Completed, 1 InReview`. */
export function counted(names: string[]) {
  const counts = new Map<string, number>();
  for (const name of names.toSorted()) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].map(([name, count]) => `${count} ${name}`).join(', ') || 'none';
}

/** For a long repeat of what another test does in another way. CI sets TEST_SHORT, and lists these as skipped. */
export const describeUnlessShort = () => (process.env.TEST_SHORT ? describe.skip : describe);
