import { randomUUID } from 'node:crypto';
import { eventually, sharedProduct } from '../harness';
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

afterAll(() =>
  product.officer.get('/admin/wallets/reconciliation').expect(200, { balanced: true, problems: [] }),
);

const depositTo = (customer, more = {}) =>
  product.deposit(customer, '100', { onRefusal: 'Suspense', ...more });
const stray = () => bodyOf(depositTo(NOBODY), 201);
const isListed = async ({ reference }, inSuspense = true) =>
  (await product.support.all('/admin/transactions', { inSuspense, reference })).length === 1;

describe('a deposit that may go into Suspense', () => {
  it('completes there if it cannot be credited, says why, and is hidden from the customer', async () => {
    const [frozen, closed] = await pairOf(product, '');
    await bodyOf(office.setWallet('freeze', frozen));
    await bodyOf(office.setWallet('close', closed));
    const deposits = [];

    const booked = await office.booked(async () => {
      for (const customer of [
        frozen,
        closed,
        NOBODY,
        { customerNumber: '1234 567' },
        { customerNumber: '=rent' },
        { customerNumber: '' },
      ])
        deposits.push(await bodyOf(depositTo(customer), 201));
      deposits.push(await bodyOf(depositTo(frozen, { currency: 'EUR' }), 201));
    });

    expect(booked).toEqual({ Settlement: -60_000, Suspense: 60_000 });
    expect(deposits.map(({ suspenseReason }) => suspenseReason)).toEqual([
      'wallet_frozen',
      'wallet_closed',
      ...Array(4).fill('receiver_not_found'),
      'wallet_not_found',
    ]);
    expect(deposits[3]).toMatchObject({
      status: 'Completed',
      receiverCustomerNumber: '1234 567',
      suspenseAmount: '100.00',
    });
    expect([await frozen.all('/transactions'), await frozen.balance()]).toEqual([[], '0.00']);
    await frozen.get(`/transactions/${deposits[0].id}`).expect(404);
    expect(await answerOf(product.deposit({ customerNumber: '1234567' }, '1', { currency: 'x' }))).toBe(
      '400 currency customerNumber',
    );
  });

  it("is an ordinary one if it can be credited, and an adapter's repeat gets the first answer", async () => {
    const [customer, adapter] = await Promise.all([product.customer(), product.service('payments-client')]);
    const payment = {
      customerNumber: customer.customerNumber,
      amount: '5',
      currency: 'EUR',
      reference: randomUUID(),
      onRefusal: 'suspense',
    };
    const send = (more = {}) =>
      bodyOf(adapter.post('/internal/transactions/deposits', { ...payment, ...more }), 201);
    const first = await send();
    await customer.post('/wallets', { currency: 'EUR' }).expect(201);

    expect(await send()).toEqual({ ...first, suspenseReason: 'wallet_not_found' });
    const credited = await send({ reference: randomUUID() });

    expect([credited.suspenseReason, await customer.balance('EUR')]).toEqual([null, '5.00']);
    expect(await answerOf(office.assign(credited, customer))).toBe('409 not_in_suspense');
  });

  it('shows in a metric', async () => {
    await stray();
    const { Suspense } = await office.books();

    await eventually(async () => {
      const value = total(await readMetrics(product), 'wallet_suspense_balance', { currency: 'USD' });
      expect(minorOf(value.toFixed(2))).toBe(Suspense);
    });
  });
});

describe('a deposit in Suspense', () => {
  it('is assigned once, after any tries that failed', async () => {
    const [[owner, frozen], deposit] = await Promise.all([pairOf(product, ''), stray()]);
    await bodyOf(office.setWallet('freeze', frozen));
    const key = randomUUID();
    const assign = (customer) => office.assign(deposit, customer).set('Idempotency-Key', key);

    expect(await answerOf(office.assign(deposit, NOBODY))).toBe('422 receiver_not_found');
    expect(await answerOf(office.assign(deposit, frozen))).toBe('422 wallet_frozen');
    expect(await isListed(deposit)).toBe(true);
    expect(await office.booked(() => assign(owner).expect(201))).toEqual({
      Customers: 10_000,
      Suspense: -10_000,
    });

    await assign(owner).expect(201).expect('idempotent-replayed', 'true');
    expect(await answerOf(assign(frozen))).toBe('422 idempotency_key_reused');
    expect(await answerOf(office.assign(deposit, owner, product.admin))).toBe('409 not_in_suspense');
    expect(await entriesOf(owner)).toMatchObject([{ type: 'Assignment', amount: '100.00' }]);
    expect([await isListed(deposit), await isListed(deposit, false)]).toEqual([false, true]);
  });

  it('is sent back by reversing it, and only the rest can be assigned', async () => {
    const [owner, deposit] = await Promise.all([product.customer(), stray()]);

    expect(await office.booked(() => office.reverse(deposit, { amount: '30' }).expect(201))).toEqual({
      Settlement: 3_000,
      Suspense: -3_000,
    });

    expect(await office.transaction(deposit)).toMatchObject({
      reversedAmount: '30.00',
      suspenseAmount: '70.00',
    });
    expect((await bodyOf(office.assign(deposit, owner), 201)).amount).toBe('70.00');
  });

  it('is refilled by reversing its assignment, and reversed from wherever its money is', async () => {
    const [owner, deposit] = await Promise.all([product.customer(), stray()]);
    const assignment = await bodyOf(office.assign(deposit, owner), 201);

    expect(await office.booked(() => office.reverse(assignment, { amount: '40' }).expect(201))).toEqual({
      Customers: -4_000,
      Suspense: 4_000,
    });
    expect(await isListed(deposit)).toBe(true);
    expect(await office.booked(() => office.reverse(deposit).expect(201))).toEqual({
      Customers: -6_000,
      Suspense: -4_000,
      Settlement: 10_000,
    });

    for (const each of [deposit, assignment]) {
      expect((await office.transaction(each)).reversedAmount).toBe('100.00');
      expect(await answerOf(office.reverse(each, { force: true }))).toBe('409 already_reversed');
    }
    expect(await owner.balance()).toBe('0.00');
  });

  it('that is split between two customers is not taken from either by guess', async () => {
    const [[one, other], deposit] = await Promise.all([pairOf(product, ''), stray()]);
    const first = await bodyOf(office.assign(deposit, one), 201);
    await office.reverse(first, { amount: '40' }).expect(201);
    const second = await bodyOf(office.assign(deposit, other), 201);

    expect(await answerOf(office.reverse(deposit, { amount: '1' }))).toBe('409 not_reversible');
    await office.reverse(second).expect(201);
    const reversal = await bodyOf(office.reverse(deposit), 201);

    expect([reversal.amount, await one.balance(), await other.balance()]).toEqual(['100.00', '0.00', '0.00']);
    expect(idsOf(await one.all('/transactions'))).toContain(reversal.id);
  });

  it('is left to a colleague by staff whom it was meant for, or assigned to', async () => {
    const [self, other] = await Promise.all([
      product.customer({ roles: ['wf-officer'] }),
      product.customer(),
    ]);
    const [deposit, meant] = [await stray(), await bodyOf(depositTo(self, { currency: 'EUR' }), 201)];

    expect(await answerOf(office.assign(deposit, self, self))).toBe('403 own_account');
    expect(await answerOf(office.assign(meant, other, self))).toBe('403 own_account');
    await office.assign(deposit, self).expect(201);
    expect(await answerOf(office.reverse(deposit, {}, self))).toBe('403 own_account');
  });
});
