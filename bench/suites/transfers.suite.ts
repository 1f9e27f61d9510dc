import type { Suite } from '../bench.context';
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
    );
    const spread = found['Transfers, monolith'];
    report.ratio(spread, found['pgbench TPC-B'], 1);
    report.ratio(found['Transfers, all to one wallet'], spread, 0.7);
    report.ratio(found['Transfers, five processes'], spread, 0.4);

    const halfPeak = Math.round(median(spread.rates) / 2);
    const paced = (): ReturnType<typeof latencyAt> =>
      latencyAt(halfPeak, seconds * 2, monolith.sandbox.addresses.gatewayUrl, monolith.customers);
    // The first run warms the client up.
    await paced();
    const { p50Ms, p99Ms } = await paced();
    report.figure(`Transfer p50 at half the peak, ${halfPeak}/s`, p50Ms, 'ms');
    report.figure(`Transfer p99 at half the peak, ${halfPeak}/s`, p99Ms, 'ms', 50);
    await monolith.verify();
    await split.verify();
  },
};
