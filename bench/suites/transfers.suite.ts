import type { BenchContext, Suite } from '../bench.context';
import { FundedProduct } from '../funded.product';
import { runTool } from '../load/tool.runner';
import type { Load, Result } from '../load/wrk.load';
import { CpuMeter } from '../process.usage';
import { alternate, median } from '../rounds';

const ENOUGH_TO_CONNECT_SECONDS = 10;

/** pgbench's built-in script, with prepared statements as ours are, in a database of its own on the product's server. */
async function tpcB(product: FundedProduct): Promise<Load> {
  await product.sql('create database pgbench');
  const url = new URL('/pgbench', product.sandbox.addresses.databaseUrl).href;
  await runTool('pgbench', ['--initialize', '--quiet', '--scale=10', url]);
  const load: Load = async (seconds) => {
    const output = await runTool('pgbench', [
      '--protocol=prepared',
      '--client=20',
      '--jobs=2',
      `--time=${seconds}`,
      url,
    ]);
    const rate = /^tps = ([\d.]+)/m.exec(output)?.[1];
    if (rate) return Number(rate);
    // Its time includes connecting, which on a busy machine can take all of a short round.
    if (seconds < ENOUGH_TO_CONNECT_SECONDS) return load(ENOUGH_TO_CONNECT_SECONDS);
    throw new Error(`pgbench made no transaction in ${seconds} s:\n${output}`);
  };
  return load;
}

/** The fee or the limit is there only during this load's own turns. */
function withSetting(product: FundedProduct, { issuer }: BenchContext, name: string, terms: object): Load {
  const admin = { token: issuer.tokenOf('admin@example.com', 'wf-admin') };
  const path = `admin/transactions/${name}/USD`;
  return async (seconds) => {
    await product.call(path, admin, terms, 'PUT');
    const rate = await product.transfers('spread')(seconds);
    await product.call(path, admin, undefined, 'DELETE');
    return rate;
  };
}

/** Each round finds the peak anew, since a shared machine's speed drifts. */
async function latencyAtHalfPeak(
  product: FundedProduct,
  { report, rounds, seconds }: BenchContext,
): Promise<void> {
  const results: Result[] = [];
  for (let round = 1; round <= rounds; round += 1) {
    const peak = await product.transfers('spread')(seconds);
    const result = await product.pacedTransfers(peak / 2, seconds * 2);
    const [rate, p50, p99] = [result.rate, result.p50Ms, result.p99Ms].map(Math.round);
    console.error(`  round ${round}  ${rate}/s of ${Math.round(peak)}/s: p50 ${p50} ms, p99 ${p99} ms`);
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
    const cpu = new CpuMeter(monolith);
    await monolith.warmUp(seconds);
    const found = await alternate(
      {
        'pgbench TPC-B, prepared': await tpcB(monolith),
        'Transfers, monolith': cpu.on('transfer', monolith.transfers('spread')),
        'Transfers with a fee': withSetting(monolith, context, 'fees/Transfer', {
          fixed: '0.25',
          basisPoints: 0,
        }),
        'Transfers with a limit on balances': withSetting(monolith, context, 'limits/Enterprise', {
          maxBalance: '999999999999',
        }),
        'Transfers, all to one wallet': monolith.transfers('hot'),
      },
      context,
    );
    const spread = found['Transfers, monolith'];
    report.ratio(spread, found['pgbench TPC-B, prepared'], 1);
    report.ratio(found['Transfers with a fee'], spread, 0.85);
    report.ratio(found['Transfers with a limit on balances'], spread, 0.9);
    report.ratio(found['Transfers, all to one wallet'], spread, 0.7);
    cpu.tell(report);
    await latencyAtHalfPeak(monolith, context);
    await monolith.verify();
  },
};

export const split: Suite = {
  tools: ['wrk'],
  async run(context) {
    const one = await FundedProduct.start('monolith', context);
    const five = await FundedProduct.start('split', context);
    for (const product of [one, five]) await product.warmUp(context.seconds);
    const found = await alternate(
      {
        'Transfers, monolith': one.transfers('spread'),
        'Transfers, five processes': five.transfers('spread'),
      },
      context,
    );
    context.report.ratio(found['Transfers, five processes'], found['Transfers, monolith'], 0.4);
    await five.verify();
  },
};
