import { randomUUID } from 'node:crypto';
import { type Client, type Customer, sharedProduct } from '../harness';
import { answerOf, backOffice, bodyOf, payoutStep } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

let adapter: Client, customer: Customer, reference: string;
beforeAll(async () => {
  adapter = await product.service('payments-client');
});
beforeEach(async () => {
  [customer, reference] = [await product.customer(), randomUUID()];
});

const report = (more = {}) =>
  adapter.post('/internal/transactions/deposits', {
    customerNumber: customer.customerNumber,
    amount: '100',
    currency: 'USD',
    reference,
    ...more,
  });

describe('money that the bank reports', () => {
  it('goes to Suspense if the wallet is frozen', async () => {
    await bodyOf(office.setWallet('freeze', customer));

    const booked = await office.booked(async () =>
      expect((await bodyOf(report(), 201)).suspenseReason).toBe('wallet_frozen'),
    );

    expect(booked).toEqual({ Settlement: -100_00, Suspense: 100_00 });
  });

  it('is refused only if the adapter asks for that, which leaves the reference free for others', async () => {
    await bodyOf(office.setWallet('freeze', customer));
    const refusal = await bodyOf(report({ onRefusal: 'Fail' }), 422);
    await bodyOf(office.setWallet('unfreeze', customer));

    expect(await bodyOf(report({ onRefusal: 'Fail' }), 422)).toMatchObject({
      code: 'wallet_frozen',
      transactionId: refusal.transactionId,
    });

    await product.deposit(customer, '100', { reference }).expect(201);
    await report().expect(201).expect('idempotent-replayed', 'true');
    expect(await customer.balance()).toBe('100.00');
  });

  it("is the officer's deposit if one has its reference, and can be charged back", async () => {
    const recorded = await bodyOf(
      product.deposit(customer, '100', { reference, description: 'By phone' }),
      201,
    );

    const reported = await bodyOf(report({ onRefusal: 'Suspense' }), 201);
    await payoutStep(adapter, 'reverse', reported).expect(201);

    expect([reported.id, await customer.balance()]).toEqual([recorded.id, '0.00']);
    expect(await answerOf(report({ amount: '101' }))).toBe('422 idempotency_key_reused');
  });

  it('opens the wallet that it is assigned to', async () => {
    const deposit = await bodyOf(report({ currency: 'EUR' }), 201);

    await office.assign(deposit, customer).expect(201);

    expect([deposit.suspenseReason, await customer.balance('EUR')]).toEqual(['wallet_not_found', '100.00']);
  });

  it('keeps what the payer typed for a customer number', async () => {
    const typed = `Topup ${customer.customerNumber} thanks`;

    const deposit = await bodyOf(report({ customerNumber: typed }), 201);

    expect(await office.transaction(deposit)).toMatchObject({
      receiverCustomerNumber: typed,
      suspenseAmount: '100.00',
    });
  });
});

describe('an adjustment that has failed', () => {
  it('leaves its reference free', async () => {
    expect(await answerOf(office.adjust(customer, '-5', { reference }))).toBe('422 insufficient_funds');
    await report({ reference: randomUUID() }).expect(201);

    await office.adjust(customer, '-5', { reference }).expect(201);
    await office.adjust(customer, '-5', { reference }).expect(201);

    expect(await customer.balance()).toBe('95.00');
  });
});

describe('an officer', () => {
  it("opens a customer's wallet, once, and on the record", async () => {
    const open = (more = {}) =>
      product.officer.post('/admin/wallets', { customerId: customer.id, currency: 'EUR', ...more });

    const wallet = await bodyOf(open(), 201);

    expect(await customer.wallet('EUR')).toMatchObject({ id: wallet.id, status: 'Active' });
    expect(await answerOf(open())).toBe('409 wallet_exists');
    expect(await answerOf(open({ customerId: randomUUID() }))).toMatch(/^4(04|22)/);
    expect(await office.trail('wallets', wallet.id)).toMatchObject([{ action: 'wallet.open' }]);
  });
});
