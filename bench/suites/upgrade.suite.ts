import { APP_NAMES, AppProcess } from '@app/dev-stack';
import type { BenchContext, Suite } from '../bench.context';
import { benchSettings, FundedProduct } from '../funded.product';
import type { Caller } from '../load/wrk.load';
import { type Format, launcherOf, RELEASES } from '../release.builder';

/** Stops the product, and starts this build on its database. It ends with the first transfer. */
async function secondsToReplace(product: FundedProduct, context: BenchContext): Promise<number> {
  const { sandbox, processes, customers } = product;
  const [sender, receiver] = customers as [Caller, Caller];
  const startedAtMs = performance.now();
  await Promise.all(processes.splice(0).map((child) => child.stop()));
  const env = { ...sandbox.settingsOf(APP_NAMES), ...benchSettings(context) };
  const current = new AppProcess(APP_NAMES, { env, cwd: sandbox.dir, logFile: sandbox.addresses.logFile });
  context.teardown.add(() => current.stop());
  processes.push(current);
  await current.ready;
  const transfer = { receiverCustomerNumber: receiver.customerNumber, amount: '0.01', currency: 'USD' };
  const answer = await product.call('transactions', sender, transfer);
  if (answer.status !== 201) throw new Error(`The first transfer was left Pending: ${await answer.text()}`);
  return (performance.now() - startedAtMs) / 1000;
}

/** The commit of each format stores real transfers. The baseline is a restart on the same data, with no migration. */
export const upgrade: Suite = {
  tools: ['wrk'],
  async run(context) {
    const { report, teardown, stored } = context;
    for (const format of [1, 2] satisfies Format[]) {
      const build = await launcherOf(format);
      const product = await FundedProduct.start('monolith', context, { build });
      const commit = RELEASES[format].slice(0, 7);
      console.error(`  storing ${stored} transactions with ${commit}`);
      await product.fill(stored);
      report.figure(`Transactions that ${commit} stored`, await product.stored(), 'rows');

      report.figure(`Stop for the upgrade from ${commit}`, await secondsToReplace(product, context), 's', 60);
      report.figure('Stop for a restart', await secondsToReplace(product, context), 's');
      await product.verify();
      await teardown.run();
    }
  },
};
