import type { BenchContext, Suite } from '../bench.context';
import { FundedProduct } from '../funded.product';
import { seedHistory } from '../history.seed';
import type { Caller, Load } from '../load/wrk.load';
import { memoryDuring, MOST_MEMORY_MB } from '../process.usage';
import { alternate } from '../rounds';

const STATEMENT_ROWS = 200;
const BUSIEST_WALLET = 'select id from wallet.wallets order by entry_count desc limit 1';

/** A period that has the same number of these entries however many are stored, and starts at the middle one. */
function periodOf(product: FundedProduct, entries: string): Promise<string> {
  return product.sql(`
    select 'from=' || to_char(min(at), 'YYYY-MM-DD"T"HH24:MI:SS.MSZ') || '&to=' || to_char(max(at), 'YYYY-MM-DD"T"HH24:MI:SS.MSZ')
    from (
      select created_at at time zone 'UTC' as at from ${entries} order by 1
      offset (select count(*) / 2 from ${entries}) limit ${STATEMENT_ROWS}
    ) as middle`);
}

async function loadsOn(product: FundedProduct): Promise<Record<string, Load>> {
  const { customers, officer } = product;
  const busy = customers[0] as Required<Caller>;
  const walletId = await product.sql(BUSIEST_WALLET);
  const ofWallet = await periodOf(product, `wallet.entries where wallet_id = '${walletId}'`);
  const ofFees = await periodOf(product, "wallet.system_entries where account = 'Fees'");
  const asOfficer = (path: string): Load => product.reads([{ ...officer, path }]);
  return {
    'History page': product.reads(customers.map(({ token }) => ({ token, path: 'transactions' }))),
    'Staff search': asOfficer(
      `admin/transactions?customerNumber=${busy.customerNumber}&status=Completed&from=2020-01-01`,
    ),
    'Dated statement': product.reads([{ ...busy, path: `wallets/${walletId}/statement?${ofWallet}` }]),
    "An account's statement": asOfficer(`admin/wallets/accounts/Fees/statement?${ofFees}`),
    'Trial balance': asOfficer('admin/wallets/accounts'),
    Summary: asOfficer('admin/transactions/summary?currency=USD'),
    // Last, since they add to what is stored.
    Transfers: product.transfers('spread'),
  };
}

async function streamStatement(product: FundedProduct, { report }: BenchContext): Promise<void> {
  const walletId = await product.sql(BUSIEST_WALLET);
  const { body } = await product.call(`admin/wallets/${walletId}/statement`, product.officer);
  let rows = -1;
  const download = async (): Promise<void> => {
    for await (const chunk of body ?? []) rows += (chunk as Uint8Array).filter((byte) => byte === 10).length;
  };
  const highest = Math.max(...(await memoryDuring(product, download())));
  report.figure(`Memory while a statement of ${rows} rows streams: highest`, highest, 'MB', MOST_MEMORY_MB);
}

/** Whether anything slows as transactions are stored. Both products have the same customers. */
export const growth: Suite = {
  tools: ['wrk'],
  async run(context) {
    const { report, stored } = context;
    const small = await FundedProduct.start('monolith', context);
    const large = await FundedProduct.start('monolith', context);
    const tenth = Math.round(stored / 10);
    await Promise.all([seedHistory(small, tenth), seedHistory(large, stored)]);
    const [onSmall, onLarge] = [await loadsOn(small), await loadsOn(large)];
    for (const name of Object.keys(onSmall)) {
      const { few, many } = await alternate(
        { few: onSmall[name] as Load, many: onLarge[name] as Load },
        context,
      );
      report.ratio(
        { ...many, name: `${name}, ${stored.toLocaleString('en')} stored` },
        { ...few, name: `${tenth.toLocaleString('en')} stored` },
        0.8,
      );
    }
    await streamStatement(large, context);
    await Promise.all([small.verify(), large.verify()]);
  },
};
