import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BenchContext, Suite } from '../bench.context';
import { FundedProduct } from '../funded.product';
import { type Load, wrk, writeCallers } from '../load/wrk.load';
import { alternate, median } from '../rounds';

const SMALL = 100_000;
const LARGE = 1_000_000;
const SOAK_SECONDS = 300;
const SAMPLE_EVERY_MS = 250;

/** The process's resident memory in MB, sampled for as long as `work` runs. */
async function memoryDuring(product: FundedProduct, work: Promise<unknown>): Promise<number[]> {
  const ended = work.then(() => 'ended');
  const samples: number[] = [];
  do samples.push(await product.residentMB());
  while ((await Promise.race([ended, sleep(SAMPLE_EVERY_MS)])) !== 'ended');
  return samples;
}

async function soak(product: FundedProduct, { report }: BenchContext): Promise<void> {
  const samples = await memoryDuring(product, product.transfers('mixed')(SOAK_SECONDS));
  const minute = (index: number): number =>
    median(samples.slice((samples.length * index) / 5, (samples.length * (index + 1)) / 5));
  report.figure('Memory in five minutes of full load: highest', Math.max(...samples), 'MB', 300);
  report.figure(
    'Memory: growth from the second minute to the fifth',
    (minute(4) / minute(1) - 1) * 100,
    '%',
    10,
  );
}

async function streamStatement(product: FundedProduct, { report }: BenchContext): Promise<void> {
  const walletId = await product.sql('select id from wallet.wallets order by entry_count desc limit 1');
  const { body } = await product.call(`admin/wallets/${walletId}/entries?format=csv`, product.officer);
  let rows = -1;
  const download = async (): Promise<void> => {
    for await (const chunk of body ?? []) rows += (chunk as Uint8Array).filter((byte) => byte === 10).length;
  };
  const samples = await memoryDuring(product, download());
  report.figure(`Memory while a statement of ${rows} rows streams: highest`, Math.max(...samples), 'MB', 300);
}

export const growth: Suite = {
  tools: ['wrk'],
  async run(context) {
    const { report, dir } = context;
    const small = await FundedProduct.start('monolith', context);
    const large = await FundedProduct.start('monolith', context);
    const size = async (): Promise<number> =>
      Number(await large.sql('select pg_database_size(current_database())'));
    const [bytesBefore, storedBefore] = [await size(), await large.stored()];
    console.error(`  storing ${SMALL} and ${LARGE} transactions, with ${SOAK_SECONDS} s of watching memory`);
    await small.fill(SMALL);
    await soak(large, context);
    await large.fill(LARGE);
    await streamStatement(large, context);
    const storedAfter = await large.stored();
    report.figure(
      'Stored per transfer, indexes included',
      ((await size()) - bytesBefore) / (storedAfter - storedBefore),
      'bytes',
    );
    // So that neither is measured while it still pays for its filling.
    for (const product of [small, large])
      for (const command of ['vacuum analyze', 'checkpoint']) await product.sql(command);

    const officer = writeCallers(join(dir, 'officer'), [large.officer]);
    // Transfers come last, since they add to what is stored.
    const loads: Record<string, (product: FundedProduct) => Load> = {
      'History page': (product) => wrk(product.url('transactions'), product.customersFile),
      'Staff search': (product) => {
        const filters = `customerNumber=${product.customers[0]?.customerNumber ?? ''}&status=Completed&from=2020-01-01`;
        return wrk(product.url(`admin/transactions?${filters}`), officer);
      },
      Transfers: (product) => product.transfers('spread'),
    };
    for (const [name, loadOn] of Object.entries(loads)) {
      const { few, many } = await alternate({ few: loadOn(small), many: loadOn(large) }, context);
      report.ratio({ ...many, name: `${name}, 1,000,000 stored` }, { ...few, name: '100,000 stored' }, 0.8);
    }
    report.figure('Transactions in the small database at the end', await small.stored(), 'rows');
    report.figure('Transactions in the large database at the end', await large.stored(), 'rows');
    await small.verify();
    await large.verify();
  },
};
