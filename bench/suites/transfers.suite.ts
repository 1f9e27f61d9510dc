import type { BenchContext, Suite } from '../bench.context';
import { FundedProduct } from '../funded.product';
import { latencyAt } from '../load/paced.load';
import { runTool } from '../load/tool.runner';
import type { Load } from '../load/wrk.load';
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
  const { sandbox, customers } = product;
  const found: Record<'rate' | 'p50Ms' | 'p99Ms', number[]> = { rate: [], p50Ms: [], p99Ms: [] };
  // Round 0 warms the client up.
  for (let round = 0; round <= rounds; round += 1) {
    const rate = Math.round((await product.transfers('spread')(seconds)) / 2);
    const { p50Ms, p99Ms } = await latencyAt(rate, seconds * 2, sandbox.addresses.gatewayUrl, customers);
    if (round === 0) continue;
    console.error(`  round ${round}  at ${rate}/s: p50 ${p50Ms.toFixed(1)} ms, p99 ${p99Ms.toFixed(1)} ms`);
    found.rate.push(rate);
    found.p50Ms.push(p50Ms);
    found.p99Ms.push(p99Ms);
  }
  const pace = `at half the peak, ${median(found.rate)}/s`;
  report.figure(`Transfer p50 ${pace}`, median(found.p50Ms), 'ms');
  report.figure(`Transfer p99 ${pace}`, median(found.p99Ms), 'ms', 50);
  report.figure('The same p99 in the worst round', Math.max(...found.p99Ms), 'ms');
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
