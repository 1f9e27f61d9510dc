import type { Suite } from '../bench.context';
import { FundedProduct } from '../funded.product';
import { seedHistory } from '../history.seed';
import type { Load } from '../load/wrk.load';
import { alternate } from '../rounds';

/** The first two customers, who are the refused sender and their receiver, each ask for one page in twenty. */
function history(product: FundedProduct): Load {
  const { customers } = product;
  const readers = customers.map((each, index) => customers[index % 20 < 2 ? index % 20 : index] ?? each);
  return product.reads(readers.map(({ token }) => ({ token, path: 'transactions' })));
}

/** Whether one customer's failed transfers slow anything. Both products are alike but for those. */
export const refusals: Suite = {
  tools: ['wrk'],
  async run(context) {
    const count = Math.round(context.stored / 10);
    const clean = await FundedProduct.start('monolith', context);
    const flooded = await FundedProduct.start('monolith', context);
    for (const product of [clean, flooded]) {
      await seedHistory(product, count);
      await product.warmUp(context.seconds);
    }
    console.error(`  sending ${count} transfers that are refused`);
    await flooded.fill((await flooded.stored()) + count, 'refused');

    // History comes first, while the refused attempts are the newest.
    const loads = {
      'History page': history,
      Transfers: (product: FundedProduct) => product.transfers('regular'),
    };
    for (const [name, loadOn] of Object.entries(loads)) {
      const { without, after } = await alternate({ without: loadOn(clean), after: loadOn(flooded) }, context);
      const measure = `${name}, after ${count.toLocaleString('en')} refused`;
      context.report.ratio({ ...after, name: measure }, { ...without, name: 'Without them' }, 0.8);
    }
    await flooded.verify();
  },
};
