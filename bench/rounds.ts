import type { Load } from './load/wrk.load';

export interface RoundOptions {
  rounds: number;
  seconds: number;
}

/** A rate per second in each round. */
export interface Measured {
  name: string;
  rates: number[];
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const startMs = performance.now();
  await work();
  return (performance.now() - startMs) / 1000;
}

/** Runs the loads in turn, round after round, so that a slow spell of the machine hits them alike. */
export async function alternate<Name extends string>(
  loads: Record<Name, Load>,
  { rounds, seconds }: RoundOptions,
  warmUpSeconds = seconds * 2,
): Promise<Record<Name, Measured>> {
  const runs = Object.entries<Load>(loads).map(([name, load]) => ({ name, load, rates: [] as number[] }));
  for (let round = 0; round <= rounds; round += 1) {
    for (const { name, load, rates } of runs) {
      const rate = await load(round > 0 ? seconds : warmUpSeconds);
      if (round > 0) rates.push(rate);
      console.error(`  ${round > 0 ? `round ${round}` : 'warm-up'}  ${name}: ${Math.round(rate)}/s`);
    }
  }
  return Object.fromEntries(runs.map(({ name, rates }) => [name, { name, rates }])) as Record<Name, Measured>;
}
