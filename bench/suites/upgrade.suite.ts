import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { APP_NAMES, AppProcess, type Sandbox, type TOPOLOGIES } from '@app/dev-stack';
import type { Suite } from '../bench.context';
import { benchSettings, FundedProduct } from '../funded.product';
import type { Caller } from '../load/wrk.load';
import { buildRelease } from '../release.builder';

const SENDERS = 8;
const BASELINE_MS = 15_000;

/** The longest that any transfer takes while `work` runs. Each sender sends its next once it has an answer. */
async function longestTransferMs(product: FundedProduct, work: () => Promise<unknown>): Promise<number> {
  const state = { isOver: false, longestMs: 0 };
  const senders = product.customers.slice(0, SENDERS).map(async (sender, index) => {
    const { customerNumber } = product.customers[SENDERS + index] as Caller;
    const transfer = { receiverCustomerNumber: customerNumber, amount: '0.01', currency: 'USD' };
    while (!state.isOver) {
      const startedAtMs = performance.now();
      const answer = await product.call('transactions', sender, transfer);
      if (answer.status !== 201) throw new Error(`A transfer was left Pending: ${await answer.text()}`);
      await answer.text();
      state.longestMs = Math.max(state.longestMs, performance.now() - startedAtMs);
    }
  });
  await Promise.all([work().finally(() => (state.isOver = true)), ...senders]);
  return state.longestMs;
}

/** The released commit stores the transfers, and goes on serving while this build migrates its database. */
export const upgrade: Suite = {
  tools: ['wrk'],
  async run(context) {
    const { report, teardown, stored } = context;
    const released = createRequire(__filename)(join(await buildRelease(), 'dist/libs/dev-stack/src')) as {
      Sandbox: typeof Sandbox;
      TOPOLOGIES: typeof TOPOLOGIES;
    };
    const product = await FundedProduct.start('monolith', context, { build: released });
    const measure = async (name: string, work: () => Promise<unknown>, underMs?: number): Promise<void> => {
      const startedAtMs = performance.now();
      const longestMs = await longestTransferMs(product, work);
      const seconds = Math.round((performance.now() - startedAtMs) / 1000);
      report.figure(`Longest transfer ${name} (${seconds} s)`, longestMs, 'ms', underMs);
    };
    console.error(`  storing ${stored} transactions with the released commit`);
    await product.fill(stored);
    report.figure('Transactions before the upgrade', await product.stored(), 'rows');

    await measure('with no migration', () => sleep(BASELINE_MS));
    await measure('during migrate', () => product.command('migrate'), 2_000);

    const { sandbox } = product;
    await Promise.all(product.processes.map((child) => child.stop()));
    const env = { ...sandbox.settingsOf(APP_NAMES), ...benchSettings(context) };
    const current = new AppProcess(APP_NAMES, { env, cwd: sandbox.dir, logFile: sandbox.addresses.logFile });
    teardown.add(() => current.stop());
    await current.ready;
    await product.transfers('spread')(context.seconds);
    await measure('during migrate --finish', () => product.command('migrate', '--finish'), 2_000);
    await product.verify();
  },
};
