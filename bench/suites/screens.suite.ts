import type { BenchContext, Suite } from '../bench.context';
import { FundedProduct } from '../funded.product';
import { DELIVERIES, QUIET_CUSTOMERS, seedHistory } from '../history.seed';
import type { Caller } from '../load/wrk.load';
import { type Measured, median, secondsOf } from '../rounds';
import { appScreens, consoleScreens, type Subjects } from '../screens/screen.requests';

const TARGET_MS = 300;
const BUSY_EMAIL = 'customer0@example.com';

interface Timed {
  screen: string;
  path: string;
  caller: Caller;
  timesMs: number[];
}

async function subjectsOf(product: FundedProduct): Promise<Subjects> {
  await product.sql(`
    insert into transaction.reports (id, created_at, transaction_id, customer_number, amount_minor, currency, reason)
    select id, created_at, id, sender_customer_number, amount_minor, currency, 'Scam' from transaction.transactions
    where sender_id = (select id from customer.customers where email = '${BUSY_EMAIL}') and status = 'Completed'
    limit 200 on conflict do nothing`);
  const found = await product.sql(`
    select json_build_object('customerId', id, 'customerNumber', customer_number, 'email', email,
      'walletId', (select id from wallet.wallets where customer_id = busy.id),
      'transactionId', (select id from transaction.transactions where receiver_id = busy.id and status = 'Completed' limit 1),
      'requestId', (select id from transaction.payment_requests where requester_id = busy.id limit 1),
      'report', (select json_build_object('id', id, 'transactionId', transaction_id) from transaction.reports limit 1),
      'ruleId', (select id from fraud.rules order by id limit 1), 'webhookId', (select id from events.webhooks))::text
    from customer.customers as busy where email = '${BUSY_EMAIL}'`);
  return JSON.parse(found) as Subjects;
}

/** Until the end of the answer, or of a file's first row: its heading is sent before anything is read. */
async function read(product: FundedProduct, { path, caller }: Timed): Promise<void> {
  const { body, headers } = await product.call(path, caller);
  const isFile = headers.has('content-disposition');
  let lines = 0;
  for await (const chunk of body ?? []) {
    if (isFile) lines += (chunk as Uint8Array).filter((byte) => byte === 10).length;
    if (lines > 1) return;
  }
}

async function measure(product: FundedProduct, { report, issuer, rounds }: BenchContext): Promise<void> {
  const subjects = await subjectsOf(product);
  const admin = { token: issuer.tokenOf('admin@example.com', 'wf-admin') };
  const customer = { token: issuer.tokenOf(BUSY_EMAIL, 'wf-customer') };
  const timed = (app: string, caller: Caller, screens: Record<string, string[]>): Timed[] =>
    Object.entries(screens).flatMap(([name, paths]) =>
      paths.map((path) => ({ screen: `${app}: ${name}`, path, caller, timesMs: [] })),
    );
  const baseline: Timed = { screen: '', path: 'customers/me', caller: customer, timesMs: [] };
  const requests = [
    ...timed('Console', admin, consoleScreens(subjects)),
    ...timed('App', customer, appScreens(subjects)),
  ];

  for (let round = 0; round <= rounds; round += 1) {
    for (const request of [baseline, ...requests]) {
      const seconds = await secondsOf(() => read(product, request));
      if (round > 0) request.timesMs.push(seconds * 1000);
    }
  }

  const slowestFirst = requests.toSorted((a, b) => median(b.timesMs) - median(a.timesMs));
  for (const { path, timesMs } of slowestFirst.slice(0, 20))
    console.error(`  ${median(timesMs).toFixed(0)} ms  ${path}`);
  for (const screen of new Set(requests.map((each) => each.screen))) {
    const { timesMs } = slowestFirst.find((each) => each.screen === screen) as Timed;
    report.figure(`${screen}, slowest request`, median(timesMs), 'ms', TARGET_MS);
  }
  const everyMs = requests.flatMap(({ timesMs }) => timesMs);
  report.figure(
    `Slowest single answer to any of ${requests.length} requests`,
    Math.max(...everyMs),
    'ms',
    TARGET_MS,
  );
  const rateOf = (name: string, { timesMs }: Timed): Measured => ({
    name,
    rates: timesMs.map((ms) => 1000 / ms),
  });
  report.ratio(
    rateOf("The screens' slowest request", slowestFirst[0] as Timed),
    rateOf('One row by its key', baseline),
  );
}

export const screens: Suite = {
  tools: [],
  async run(context) {
    const product = await FundedProduct.start('monolith', context, { hasEvents: true });
    await seedHistory(product, context.stored, QUIET_CUSTOMERS, DELIVERIES);
    await measure(product, context);
    const reconciling = await secondsOf(() => product.call('admin/wallets/reconciliation', product.officer));
    context.report.figure('Reconciliation, which a person starts', reconciling, 's');
    context.report.figure('Transactions stored', await product.stored(), 'rows');
    await product.verify();
  },
};
