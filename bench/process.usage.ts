import { setTimeout as sleep } from 'node:timers/promises';
import type { FundedProduct } from './funded.product';
import type { Load } from './load/wrk.load';
import type { Report } from './report';
import { median } from './rounds';

export const MOST_MEMORY_MB = 300;
const SAMPLE_EVERY_MS = 250;

/** The process's resident memory in MB, sampled for as long as `work` runs. */
export async function memoryDuring(product: FundedProduct, work: Promise<unknown>): Promise<number[]> {
  const ended = work.then(() => 'ended');
  const samples: number[] = [];
  do samples.push((await product.metric('process_resident_memory_bytes')) / 1e6);
  while ((await Promise.race([ended, sleep(SAMPLE_EVERY_MS)])) !== 'ended');
  return samples;
}

/** Notes the CPU time that a monolith spends on each request of a load, which is steadier than the load's rate. */
export class CpuMeter {
  private readonly microseconds = new Map<string, number[]>();

  constructor(private readonly product: FundedProduct) {}

  on(name: string, load: Load): Load {
    const rounds: number[] = [];
    this.microseconds.set(name, rounds);
    const used = (): Promise<number> => this.product.metric('process_cpu_seconds_total');
    return async (seconds) => {
      const before = await used();
      const rate = await load(seconds);
      rounds.push((((await used()) - before) * 1e6) / (rate * seconds));
      return rate;
    };
  }

  /** Without the first round, which is the warm-up. */
  tell(report: Report): void {
    for (const [name, rounds] of this.microseconds)
      report.figure(`CPU time for each: ${name}`, median(rounds.slice(1)), 'µs');
  }
}
