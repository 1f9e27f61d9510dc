import { setTimeout as sleep } from 'node:timers/promises';
import { BankAccount } from '../bank.account';
import type { BenchContext, Suite } from '../bench.context';
import { FundedProduct } from '../funded.product';
import { BANK_NEWS, QUIET_CUSTOMERS, seedHistory } from '../history.seed';
import { memoryDuring } from '../process.usage';
import { type Measured, median, secondsOf } from '../rounds';

const BOOKED_WITHIN_SECONDS = 15;
const LARGE = 10;
const CATCH_UP_WITHIN_MS = 600_000;

async function alone(
  product: FundedProduct,
  account: BankAccount,
  { report, rounds, lines }: BenchContext,
): Promise<void> {
  const times: number[] = [];
  for (let round = 0; round <= rounds; round += 1) {
    const seconds = await secondsOf(account.nextStatement(lines));
    console.error(`  ${round > 0 ? `round ${round}` : 'warm-up'}  ${lines} lines: ${seconds.toFixed(1)} s`);
    if (round > 0) times.push(seconds);
  }
  report.figure(`${lines} lines read and booked`, median(times), 's', BOOKED_WITHIN_SECONDS);

  const large = secondsOf(account.nextStatement(lines * LARGE));
  const memory = await memoryDuring(product, large);
  report.figure(
    `${lines * LARGE} lines, against ${lines}`,
    (await large) / median(times),
    'times as long',
    12,
  );
  report.figure(`Highest resident memory with ${lines * LARGE} lines`, Math.max(...memory), 'MB', 400);
}

/** How long `work` takes under the load of transfers, and how many of those end each second meanwhile. */
async function underLoad(
  product: FundedProduct,
  work: () => Promise<void>,
  { seconds }: BenchContext,
): Promise<{ seconds: number; rate: number }> {
  const load = product.transfers('spread');
  const state = { isOver: false };
  const keepLoading = async (): Promise<void> => {
    while (!state.isOver) await load(seconds);
  };
  const from = new Date();
  const [to] = await Promise.all([
    work()
      .then(() => new Date())
      .finally(() => (state.isOver = true)),
    keepLoading(),
  ]);
  const transfers = await product.sql(`select count(*) from transaction.transactions
    where type = 'Transfer' and completed_at between '${from.toISOString()}' and '${to.toISOString()}'`);
  const taken = (to.getTime() - from.getTime()) / 1000;
  return { seconds: taken, rate: Number(transfers) / taken };
}

async function besideTransfers(
  product: FundedProduct,
  account: BankAccount,
  context: BenchContext,
): Promise<void> {
  const { report, rounds, lines } = context;
  const baseline: Measured = { name: 'Transfers alone', rates: [] };
  const beside: Measured = { name: `Transfers while ${lines} lines are booked`, rates: [] };
  const times: number[] = [];
  await product.warmUp(context.seconds);
  for (let round = 1; round <= rounds; round += 1) {
    baseline.rates.push(await product.transfers('spread')(context.seconds));
    const { seconds, rate } = await underLoad(product, account.nextStatement(lines), context);
    console.error(
      `  round ${round}  ${lines} lines: ${seconds.toFixed(1)} s, beside ${Math.round(rate)} transfers/s`,
    );
    beside.rates.push(rate);
    times.push(seconds);
  }
  report.ratio(beside, baseline, 0.5);
  report.figure(
    `${lines} lines read and booked, beside transfers`,
    median(times),
    's',
    BOOKED_WITHIN_SECONDS,
  );
}

export const bank: Suite = {
  tools: ['wrk'],
  async run(context) {
    const product = await FundedProduct.start('monolith', context, { hasBank: true });
    const account = await BankAccount.open(product, context);
    await alone(product, account, context);
    await besideTransfers(product, account, context);
    await account.report();
    await product.verify();
  },
};

async function untilBankHasHeard(product: FundedProduct): Promise<void> {
  const giveUpAtMs = performance.now() + CATCH_UP_WITHIN_MS;
  while (await product.sql('select exists (select from transaction.bank_news)')) {
    if (performance.now() > giveUpAtMs) throw new Error('The bank module does not catch up.');
    await sleep(250);
  }
}

export const bankReport: Suite = {
  tools: [],
  async run(context) {
    const { report, rounds, stored } = context;
    const product = await FundedProduct.start('monolith', context, { hasBank: true });
    await seedHistory(product, stored, QUIET_CUSTOMERS, BANK_NEWS);
    await untilBankHasHeard(product);
    const account = await BankAccount.open(product, context);
    await product.sql('vacuum analyze bank.movements');

    const { onlyInBooks } = await account.report();
    const times: number[] = [];
    for (let round = 1; round <= rounds; round += 1) times.push(await secondsOf(() => account.report()));
    report.figure(`The daily report, with ${stored} transactions stored`, median(times) * 1000, 'ms', 1_000);
    report.figure('Transactions that it has only in the books', onlyInBooks.count, 'rows');
    await product.verify();
  },
};
