import { randomUUID } from 'node:crypto';
import { type Customer, eventually, sharedProduct } from '../harness';
import {
  answerOf,
  backOffice,
  bodyOf,
  entriesOf,
  idsOf,
  minorOf,
  NOBODY,
  pairOf,
} from '../harness/back-office';
import { readMetrics, total } from '../harness/metrics.reader';

const product = sharedProduct();
const office = backOffice(() => product);

const sumOf = (books: Record<string, bigint>) => Object.values(books).reduce((sum, each) => sum + each);

describe('the trial balance', () => {
  it('sums to zero, with the wallets as they are, and at any moment as it was then', async () => {
    const customer = await product.customer();
    const before = await office.books();
    await product.deposit(customer, '7').expect(201);
    const [{ createdAt }] = await entriesOf(customer);
    await product.deposit(NOBODY, '2', { onRefusal: 'Suspense' }).expect(201);

    expect(Object.keys(before)).toEqual([
      'Customers',
      'Settlement',
      'Fees',
      'Suspense',
      'Adjustments',
      'OwnFunds',
      'Exchange',
    ]);
    expect(await office.books('USD', { at: new Date(Date.parse(createdAt) - 1).toISOString() })).toEqual(
      before,
    );
    expect(await office.books('USD', { at: createdAt })).toEqual({
      ...before,
      Customers: before.Customers + 700n,
      Settlement: before.Settlement - 700n,
    });
    const now = await office.books();
    expect([sumOf(now), await office.books('USD', { at: '9999-12-31' })]).toEqual([0n, now]);
    expect(Object.values(await office.books('JPY', { at: '2020-01-01' }))).toEqual(Array(7).fill(0n));
  });
});

describe("a system account's entries", () => {
  const path = '/admin/wallets/accounts/adjustments';

  it('come in pages with their balances, of one currency or of all, and as a file', async () => {
    const customer = await product.customer({ currency: 'JPY' });
    const [from, reference] = [new Date().toISOString(), `+${randomUUID()}`];
    const [usd, jpy] = [(await office.books()).Adjustments, (await office.books('JPY')).Adjustments];
    for (const [amount, more] of [
      ['5', {}],
      ['300', { currency: 'JPY' }],
      ['-2', { reference }],
    ] as const)
      await office.adjust(customer, amount, more).expect(201);

    const entries = await product.support.all(`${path}/entries`, { from, limit: 1 });

    expect(entries.map(({ amount, balanceAfter }) => [amount, minorOf(balanceAfter)])).toEqual([
      ['2.00', usd - 300n],
      ['-300', jpy - 300n],
      ['-5.00', usd - 500n],
    ]);
    expect(await product.support.all(`${path}/entries`, { from })).toEqual(entries);
    expect(
      await product.support.all(`${path}/entries`, { from, to: entries[1].createdAt, currency: 'usd' }),
    ).toEqual([entries[2]]);
    const { text } = await product.support.get(`${path}/statement`).query({ from }).expect(200);
    const { id, transactionId, balanceAfter, createdAt } = entries[0];
    expect(text.split('\r\n')).toHaveLength(5);
    expect(text.split('\r\n')[1]).toBe(
      `${id},${transactionId},2.00,${balanceAfter},USD,"Adjustment ${reference}",${createdAt},Adjustment,${customer.customerNumber},"'${reference}"`,
    );
    await product.support.get(`${path}/entries`).query({ from, format: 'csv' }).expect(200, text);
    expect(await answerOf(product.support.get('/admin/wallets/accounts/Customers/entries'))).toBe('400 name');
  });
});

describe("the staff's search", () => {
  const ADDRESS = '2001:db8::15';
  let sender: Customer;
  let made: Record<string, { id: string; reference?: string; ruleId?: string }>;

  beforeAll(async () => {
    let receiver: Customer;
    [sender, receiver] = await pairOf(product, '', 'JPY');
    made = {
      usd: await bodyOf(product.deposit(sender, '12.50', { description: '=1+1' }), 201),
      jpy: await bodyOf(product.deposit(sender, '13', { currency: 'JPY' }), 201),
      sent: await bodyOf(sender.pay(receiver, '1').set('X-Forwarded-For', ADDRESS), 201),
      held: await office.transaction(await office.inReview(sender, receiver, '2')),
    };
  });

  it.each<[string, () => object, string[]]>([
    ['a reference', () => ({ reference: ` ${made.jpy.reference}`, customerNumber: undefined }), ['jpy']],
    ['a rule', () => ({ ruleId: made.held.ruleId }), ['held']],
    ['an address in any spelling', () => ({ ipAddress: '2001:DB8:0::0015' }), ['sent']],
    ['a currency', () => ({ currency: 'jpy' }), ['jpy']],
    ['both ends of a range', () => ({ currency: 'USD', minAmount: '2', maxAmount: '12.5' }), ['held', 'usd']],
    ['a range in every currency', () => ({ minAmount: '12.501' }), ['jpy']],
    ['a range between minor units', () => ({ minAmount: '0', maxAmount: '12.99' }), ['held', 'sent', 'usd']],
    ['the widest range', () => ({ minAmount: '9'.repeat(15) }), []],
    ['the oldest first', () => ({ order: 'oldest' }), ['usd', 'jpy', 'sent', 'held']],
  ])('finds by %s, page after page', async (_, query, names) => {
    const found = await product.support.all('/admin/transactions', {
      customerNumber: sender.customerNumber,
      limit: 1,
      ...query(),
    });
    expect(idsOf(found)).toEqual(names.map((name) => made[name].id));
  });

  it('names a filter that it cannot read', async () => {
    const query = { minAmount: '1,5', ipAddress: 'here', inSuspense: 'maybe', order: 'up' };
    expect(await answerOf(product.support.get('/admin/transactions').query(query))).toBe(
      '400 minAmount ipAddress inSuspense order',
    );
  });

  it('gives all that it finds as a file, with what people typed as text', async () => {
    const query = { customerNumber: sender.customerNumber, order: 'oldest' };

    const { text } = await product.support
      .get('/admin/transactions')
      .query({ ...query, format: 'csv', limit: 1 })
      .expect(200);

    const [header, ...rows] = text
      .slice(1)
      .trimEnd()
      .split('\r\n')
      .map((line) => line.split(','));
    expect(header.toSorted()).toEqual(Object.keys(made.held).sort());
    expect(rows.map(([id]) => id)).toEqual(idsOf(Object.values(made)));
    expect(rows[0].slice(1, 8)).toEqual([
      'Deposit',
      'Completed',
      '',
      `"${sender.customerNumber}"`,
      '12.50',
      'USD',
      `"'=1+1"`,
    ]);
    await product.support.get('/admin/transactions/export').query(query).expect(200, text);
    await product.support.get('/admin/transactions').query(query).accept('text/csv').expect(200, text);
  });

  it('has a metric for the age of the review queue', async () => {
    const [oldest] = await product.support.all('/admin/transactions', {
      status: 'InReview',
      order: 'oldest',
    });
    const ageOf = () => (Date.now() - Date.parse(oldest.createdAt)) / 1000;
    const least = ageOf();

    await eventually(async () => {
      const seconds = total(await readMetrics(product), 'wallet_oldest_review_age_seconds');
      expect([seconds >= least, seconds <= ageOf()]).toEqual([true, true]);
    });
  });
});
