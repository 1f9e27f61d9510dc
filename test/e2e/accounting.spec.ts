import { NIL } from 'uuid';
import { type Customer, sharedProduct } from '../harness';
import { answerOf, backOffice, entriesOf, minorOf, NOBODY, pairOf } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

async function download(name: string, query: object) {
  const { text } = await product.support
    .get(`/admin/wallets/${name}`)
    .query(query)
    .expect('content-type', /csv/);
  const [columns, ...rows] = text
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(columns.map((column, at) => [column, row[at]])));
}

const balancesOf = (rows: Record<string, string>[], { id }: Customer) =>
  rows.filter(({ customerId }) => customerId === id).map(({ balance, currency }) => `${balance} ${currency}`);
const justBefore = (time: string) => new Date(Date.parse(time) - 1).toISOString();

describe("the file of wallets' balances", () => {
  it('has each as it was at any moment, and adds up to the trial balance', async () => {
    const customer = await product.customer({ funds: '300', currency: 'JPY' });
    for (const amount of ['1', '2', '4', '8', '16']) await product.deposit(customer, amount).expect(201);
    await office.adjust(customer, '-40', { force: true }).expect(201);
    const later = await product.customer();

    let before = '0.00';
    for (const { createdAt, balanceAfter } of (await entriesOf(customer)).toReversed()) {
      const earlier = await download('balances', { currency: 'usd', at: justBefore(createdAt) });
      const rows = await download('balances', { currency: 'usd', at: createdAt });
      expect([earlier, rows].map((each) => balancesOf(each, customer))).toEqual([
        [`${before} USD`],
        [`${balanceAfter} USD`],
      ]);
      expect(rows.reduce((sum, { balance }) => sum + minorOf(balance), 0n)).toBe(
        (await office.books('USD', { at: createdAt })).Customers,
      );
      expect([rows[0].at, balancesOf(rows, later)]).toEqual([createdAt, []]);
      before = balanceAfter;
    }
    const now = await download('balances', { at: '9999-12-31' });
    expect([balancesOf(now, customer).sort(), balancesOf(now, later)]).toEqual([
      ['-9.00 USD', '300 JPY'],
      ['0.00 USD'],
    ]);
    expect(now[0].at).not.toMatch(/^9999/);
  });

  it('is not given while a posting of its moment has yet to commit', async () => {
    const { id } = await (await product.customer()).wallet();

    await product.holding(`select from wallet.wallets where id = '${id}' for no key update`, async () => {
      expect(await download('balances', { at: '2020-01-01' })).toEqual([]);
      expect(await answerOf(product.support.get('/admin/wallets/balances'))).toBe('503 service_unavailable');
    });
  });
});

describe('the journal', () => {
  it('sums the debits and credits of a period by day, currency, account and type', async () => {
    const [sender, receiver] = await pairOf(product);
    await receiver.post('/wallets', { currency: 'JPY' }).expect(201);
    const { body: first } = await sender.pay(receiver, '1.25').expect(201);
    await receiver.pay(sender, '1').expect(201);
    await product.deposit(receiver, '300', { currency: 'JPY' }).expect(201);
    const { body: last } = await product.deposit(NOBODY, '2', { onRefusal: 'Suspense' }).expect(201);
    await product.deposit(sender, '9').expect(201);

    const rows = await download('journal', { from: first.completedAt, to: last.completedAt });

    // Midnight may fall between the payments.
    const sums = {};
    for (const { currency, account, type, debits, credits } of rows) {
      const [debited, credited] = sums[`${currency} ${account} ${type}`] ?? [0n, 0n];
      sums[`${currency} ${account} ${type}`] = [debited + minorOf(debits), credited + minorOf(credits)];
    }
    expect(sums).toEqual({
      'JPY Customers Deposit': [0n, 300n],
      'JPY Settlement Deposit': [300n, 0n],
      'USD Customers Transfer': [225n, 225n],
      'USD Settlement Deposit': [200n, 0n],
      'USD Suspense Deposit': [0n, 200n],
    });
    expect([rows[0].date, rows.at(-1).date]).toEqual(
      [first, last].map(({ completedAt }) => completedAt.slice(0, 10)),
    );
  });
});

it('audits both downloads', async () => {
  await download('balances', { currency: 'EUR', at: '2020-01-31' });
  await download('journal', { from: '2020-01-01' });

  expect(await office.trail('wallets', NIL)).toEqual(
    expect.arrayContaining([
      expect.objectContaining({
        action: 'balances.export',
        after: { currency: 'EUR', at: '2020-01-31T23:59:59.999Z' },
      }),
      expect.objectContaining({ action: 'journal.export', after: { from: '2020-01-01T00:00:00.000Z' } }),
    ]),
  );
});
