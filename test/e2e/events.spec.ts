import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { type Customer, eventually, sharedProduct, times } from '../harness';
import {
  A_TIME,
  AN_ID,
  answerOf,
  backOffice,
  bodyOf,
  idsOf,
  NOBODY,
  pairOf,
  payoutStep,
  REASON,
} from '../harness/back-office';
import { allCollected, FeedReader } from '../harness/events';

const NOT_TOLD = [
  'destination',
  'payoutAccount',
  'payerName',
  'payerAccount',
  'bankReference',
  'payoutFileId',
  'failureRequest',
];

const product = sharedProduct();
const office = backOffice(() => product);
let all: FeedReader;

beforeEach(() => void (all = FeedReader.fromNow(product.support)));

const about = (events, { id }) => events.filter(({ data }) => data.id === id);
const typesOf = (events) => events.map(({ type }) => type);
const without = (object: object, ...names: string[]) =>
  Object.fromEntries(Object.entries(object).filter(([name]) => !names.includes(name)));

async function feedOf(customer: Customer) {
  await allCollected(product);
  return new FeedReader(customer, '/events').read();
}

describe('events', () => {
  it("tell a customer's life, with no name, email or phone", async () => {
    const customer = await product.customer();
    const wallet = await customer.wallet();
    await product.officer
      .put(`/customers/${customer.id}/kyc`, { kycStatus: 'EmailVerified', ...REASON })
      .expect(200);
    await bodyOf(office.setWallet('freeze', customer));
    await bodyOf(office.setWallet('unfreeze', customer));
    const own = await feedOf(customer);
    await product.admin.post(`/admin/customers/${customer.id}/close`, REASON).expect(200);

    await allCollected(product);
    const events = await all.read();

    const { id, customerNumber } = customer;
    const person = {
      id,
      customerNumber,
      kycStatus: 'EmailVerified',
      status: 'Active',
      createdAt: A_TIME,
      emailVerified: false,
      erasedAt: null,
    };
    expect(about(events, customer)).toEqual(
      [
        { type: 'customer.registered', data: { ...person, kycStatus: 'Unverified' } },
        { type: 'customer.changed', data: person },
        { type: 'customer.closed', data: { ...person, status: 'Closed' } },
      ].map((event) => ({ id: AN_ID, timestamp: A_TIME, ...event })),
    );
    expect(about(events, wallet).map(({ type, data }) => [type, data])).toEqual([
      ['wallet.opened', wallet],
      ...['Frozen', 'Active', 'Closed'].map((status) => ['wallet.changed', { ...wallet, status }]),
    ]);
    expect(own).toEqual(events.slice(0, 5));
  });

  it('show a transaction as it was at each step, and once however often it is asked for', async () => {
    const [sender, receiver] = await pairOf(product);
    await bodyOf(office.setFee('Transfer', { fixed: '0.25' }));
    const held = await office.inReview(sender, receiver, '10');
    const inReview = await office.transaction(held);
    const approved = await bodyOf(office.act('approve', held));
    const [{ body: repeated }] = await times(5, () =>
      sender.pay(receiver, '1').set('Idempotency-Key', 'key'),
    );

    await allCollected(product);
    const events = await all.read();

    const legs = [
      { customerId: sender.id, account: null, amount: '-10.00' },
      { customerId: receiver.id, account: null, amount: '10.00' },
      { customerId: sender.id, account: null, amount: '-0.25' },
      { customerId: null, account: 'Fees', amount: '0.25' },
    ];
    expect(about(events, held).map(({ type, data }) => [type, data])).toEqual([
      ['transaction.in_review', { ...without(inReview, ...NOT_TOLD), legs: [] }],
      ['transaction.completed', { ...without(approved, ...NOT_TOLD), legs: expect.arrayContaining(legs) }],
    ]);
    expect(typesOf(about(events, repeated))).toEqual(['transaction.completed']);
  });

  it('tell how each payment request ends', async () => {
    const [payer, requester] = await pairOf(product);
    const ask = (more = {}) =>
      bodyOf(
        requester.post('/payment-requests', {
          amount: '1',
          currency: 'USD',
          payerCustomerNumber: payer.customerNumber,
          ...more,
        }),
        201,
      );
    const [paid, declined, cancelled, expired] = await times(4, () => ask({ expiresAt: '2099-01-01' }));
    await payer.post(`/payment-requests/${paid.id}/pay`).expect(201);
    await payer.post(`/payment-requests/${declined.id}/decline`).expect(200);
    await requester.post(`/payment-requests/${cancelled.id}/cancel`).expect(200);
    await product.sql('update transaction.payment_requests set expires_at = now() where id = $1', [
      expired.id,
    ]);

    await all.until('payment_request.ended', expired);

    for (const customer of [payer, requester]) {
      const events = await feedOf(customer);
      for (const request of [paid, declined, cancelled, expired]) {
        const now = await bodyOf(customer.get(`/payment-requests/${request.id}`));
        expect(about(events, request).map(({ type, data }) => [type, data])).toEqual([
          [
            'payment_request.opened',
            without(request, 'requesterName', 'payerName', 'isBeingPaid', 'refundedAmount'),
          ],
          [
            'payment_request.ended',
            without(now, 'requesterName', 'payerName', 'isBeingPaid', 'refundedAmount'),
          ],
        ]);
      }
    }
  });

  it('are not written for a change that is rolled back, and a change is not made without its event', async () => {
    const customer = await product.customer();
    await allCollected(product);
    const before = (await all.read()).length;
    await product.sql(
      `create function wallet.refuse() returns trigger language plpgsql as 'begin perform pg_terminate_backend(pg_backend_pid()); return null; end'`,
    );
    try {
      for (const table of ['wallet.outbox', 'wallet.audit']) {
        // At the commit, when both the change and its event have been written.
        await product.sql(
          `create constraint trigger refuse after insert on ${table} initially deferred for each row execute function wallet.refuse()`,
        );
        expect((await office.setWallet('freeze', customer)).status).toBe(503);
        await product.sql(`drop trigger refuse on ${table}`);
      }
    } finally {
      await product.sql('drop function wallet.refuse() cascade');
    }

    await allCollected(product);
    expect([(await customer.wallet()).status, (await all.read()).length]).toEqual(['Active', before]);
  });
});

describe('the feeds', () => {
  it('show each customer what their own routes show, and an adapter the payments', async () => {
    const adapter = await product.service('payments-client');
    const payments = FeedReader.fromNow(adapter, '/internal/events');
    const [sender, receiver] = await pairOf(product);
    const [deposit] = await sender.all('/transactions');
    const paid = await bodyOf(sender.pay(receiver, '10'), 201);
    await sender.pay(receiver, '1000').expect(422);
    await bodyOf(office.act('reject', await office.inReview(sender, receiver, '1')));
    await office.inReview(sender, receiver, '2');
    await receiver.pay(sender, '5').expect(201);
    await office.reverse(paid).expect(422);
    await office.adjust(receiver, '-1000').expect(422);
    const parked = await bodyOf(product.deposit(NOBODY, '3', { onRefusal: 'Suspense' }), 201);
    await office.assign(parked, receiver).expect(201);
    const payout = await bodyOf(sender.withdraw('4', { destination: 'a secret account' }), 202);
    await bodyOf(payoutStep(adapter, 'settle', payout));
    const returned = await bodyOf(payoutStep(adapter, 'reverse', payout), 201);

    for (const customer of [sender, receiver]) {
      const events = (await feedOf(customer)).filter(({ type }) => type.startsWith('transaction.'));
      const latest = new Map(events.map(({ data }) => [data.id, without(data, 'reversedAmount')]));
      const history = await customer.all('/transactions');
      expect(latest).toEqual(
        new Map(
          history.map((each) => [
            each.id,
            without(each, 'counterpartyName', 'destination', 'account', 'reversedAmount'),
          ]),
        ),
      );
    }
    const told = await payments.read();
    expect(told.map(({ type, data }) => [type, data.id])).toEqual([
      ['transaction.completed', deposit.id],
      ['transaction.completed', parked.id],
      ['transaction.processing', payout.id],
      ['transaction.completed', payout.id],
      ['transaction.completed', returned.id],
    ]);
    expect(told.at(-1).data).toEqual(without(returned, 'destination', 'account'));
    expect(JSON.stringify(await all.read())).not.toMatch(/secret account|@example|Test C/);
    expect(await feedOf((await product.userWith(['wf-customer'])) as Customer)).toEqual([]);
  });

  it('skip no event that is committed after a later one', async () => {
    const late = {
      id: randomUUID(),
      type: 'wallet.changed',
      timestamp: new Date(),
      parties: [],
      isPayment: false,
      data: { id: randomUUID() },
    };
    const slow = new pg.Client(product.addresses.databaseUrl);
    await slow.connect();
    try {
      await slow.query('begin');
      await slow.query('insert into wallet.outbox (event) values ($1)', [JSON.stringify(late)]);
      await all.until('wallet.opened', await (await product.customer()).wallet());
      await slow.query('commit');
    } finally {
      await slow.end();
    }

    expect(idsOf(await all.until('wallet.changed', late.data)).filter((id) => id === late.id)).toHaveLength(
      1,
    );
  });

  it('are read in pages of any size, by type and from a time, and always give a cursor', async () => {
    const [sender, receiver] = await pairOf(product);
    await times(3, () => sender.pay(receiver, '1').expect(201));
    await receiver.pay(sender, '1').expect(201);
    const events = await feedOf(sender);
    const page = (query: object) => bodyOf(sender.get('/events').query(query));

    let last = await page({ limit: 1, type: 'Transaction.Completed' });
    const oneByOne = [];
    for (; last.items.length > 0; last = await page({ limit: 1, cursor: last.nextCursor }))
      oneByOne.push(...last.items);

    expect(oneByOne).toEqual(events.filter(({ type }) => type === 'transaction.completed'));
    expect([oneByOne.length, (await page({ from: oneByOne[4].timestamp })).items]).toEqual([
      5,
      [oneByOne[4]],
    ]);
    const { id } = await bodyOf(sender.pay(receiver, '1'), 201);
    await eventually(async () =>
      expect((await page({ cursor: last.nextCursor })).items).toMatchObject([{ data: { id } }]),
    );
  });

  it('refuse what they cannot follow', async () => {
    const cursorAt = (after: string) =>
      Buffer.from(JSON.stringify({ after, filters: {} })).toString('base64url');
    const ask = (query: object) => answerOf(product.support.get('/admin/events').query(query));

    expect(await ask({ type: 'transaction.*', from: 'today', limit: 0 })).toBe('400 type from limit');
    for (const cursor of ['nonsense', cursorAt('-1')]) expect(await ask({ cursor })).toBe('400 cursor');
    // As after a restore from an older backup.
    expect(await ask({ cursor: cursorAt(randomUUID()) })).toBe('410 cursor_expired');
  });
});
