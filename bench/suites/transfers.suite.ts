import type { BenchContext, Suite } from '../bench.context';
import { FundedProduct } from '../funded.product';
import { runTool } from '../load/tool.runner';
import { type Load, type Result, runWrk } from '../load/wrk.load';
import { alternate, median } from '../rounds';

/** pgbench's built-in script, in a database of its own on the product's server. */
async function tpcB(product: FundedProduct): Promise<Load> {
  await product.sql('create database pgbench');
  const url = new URL('/pgbench', product.sandbox.addresses.databaseUrl).href;
  await runTool('pgbench', ['--initialize', '--quiet', '--scale=10', url]);
  return async (seconds) => {
    const output = await runTool('pgbench', ['--client=20', '--jobs=2', `--time=${seconds}`, url]);
    return Number(/^tps = ([\d.]+)/m.exec(output)?.[1]);
  };
}

/** Each round finds the peak anew, since a shared machine's speed drifts. */
async function latencyAtHalfPeak(
  product: FundedProduct,
  { report, rounds, seconds }: BenchContext,
): Promise<void> {
  const load = {
    url: product.url('transactions'),
    callersFile: product.customersFile,
    mode: 'spread',
  } as const;
  const results: Result[] = [];
  for (let round = 1; round <= rounds; round += 1) {
    const peak = await runWrk({ ...load, seconds });
    const result = await runWrk({ ...load, seconds: seconds * 2, perSecond: peak.rate / 2 });
    const [rate, p50, p99] = [result.rate, result.p50Ms, result.p99Ms].map(Math.round);
    console.error(`  round ${round}  ${rate}/s of ${Math.round(peak.rate)}/s: p50 ${p50} ms, p99 ${p99} ms`);
    results.push(result);
  }
  const all = (name: keyof Result): number[] => results.map((result) => result[name]);
  const pace = `at half the peak, ${Math.round(median(all('rate')))}/s`;
  report.figure(`Transfer p50 ${pace}`, median(all('p50Ms')), 'ms');
  report.figure(`Transfer p99 ${pace}`, median(all('p99Ms')), 'ms', 50);
  report.figure('The same p99 in the worst round', Math.max(...all('p99Ms')), 'ms');
}

export const transfers: Suite = {
  tools: ['wrk', 'pgbench'],
  async run(context) {
    const { report, seconds } = context;
    const monolith = await FundedProduct.start('monolith', context);
    const split = await FundedProduct.start('split', context);
    const found = await alternate(
      {
        'pgbench TPC-B': await tpcB(monolith),
        'Transfers, monolith': monolith.transfers('spread'),
        'Transfers, all to one wallet': monolith.transfers('hot'),
        'Transfers, five processes': split.transfers('spread'),
      },
      context,
      // V8 takes some 20,000 transfers to finish compiling.
      seconds * 5,
    );
    const spread = found['Transfers, monolith'];
    report.ratio(spread, found['pgbench TPC-B'], 1);
    report.ratio(found['Transfers, all to one wallet'], spread, 0.7);
    report.ratio(found['Transfers, five processes'], spread, 0.4);
    await latencyAtHalfPeak(monolith, context);
    await monolith.verify();
    await split.verify();
  },
};
