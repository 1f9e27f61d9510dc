import type { Suite } from '../bench.context';
import { FundedProduct } from '../funded.product';
import { memoryDuring, MOST_MEMORY_MB } from '../process.usage';
import { median } from '../rounds';

/** Five minutes of transfers, with rounds of the usual length. */
export const memory: Suite = {
  tools: ['wrk'],
  async run(context) {
    const { report } = context;
    const seconds = context.seconds * 100;
    const product = await FundedProduct.start('monolith', context);
    const size = async (): Promise<number> =>
      Number(await product.sql('select pg_database_size(current_database())'));
    const [bytesBefore, storedBefore] = [await size(), await product.stored()];

    const samples = await memoryDuring(product, product.transfers('mixed')(seconds));

    const fifth = (index: number): number =>
      median(samples.slice((samples.length * index) / 5, (samples.length * (index + 1)) / 5));
    report.figure(`Memory in ${seconds} s of transfers: highest`, Math.max(...samples), 'MB', MOST_MEMORY_MB);
    report.figure(
      'Its growth from the second fifth of that to the last',
      (fifth(4) / fifth(1) - 1) * 100,
      '%',
      10,
    );
    const bytes = ((await size()) - bytesBefore) / ((await product.stored()) - storedBefore);
    report.figure('Stored per transfer, indexes included', bytes, 'bytes');
    await product.verify();
  },
};
