import { randomUUID } from 'node:crypto';
import { type Client, type Customer, sharedProduct } from '../harness';
import { answerOf, backOffice, bodyOf, payoutStep } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);
const pathOf = (kycStatus: string) => `/admin/transactions/limits/${kycStatus}/USD`;
const limit = (kycStatus: string, maxBalance: string, more = {}) =>
  product.admin.put(pathOf(kycStatus), { maxBalance, ...more });

let adapter: Client;
let sender: Customer;
let customer: Customer;
beforeAll(async () => {
  adapter = await product.service('payments-client');
});
beforeEach(async () => {
  [sender, customer] = await Promise.all([product.customer({ funds: '500' }), product.customer()]);
});
afterEach(async () => {
  for (const { kycStatus } of (await bodyOf(product.support.get('/admin/transactions/limits'))).items)
    await product.admin.send('delete', pathOf(kycStatus)).expect(204);
});

const paidIn = (amount: string, more = {}) =>
  adapter.post('/internal/transactions/deposits', {
    customerNumber: customer.customerNumber,
    amount,
    currency: 'USD',
    reference: randomUUID(),
    ...more,
  });
const verify = (kycStatus: string) =>
  product.officer.put(`/customers/${customer.id}/kyc`, { kycStatus }).expect(200);

describe('a limit on balances', () => {
  it('holds for the statuses below, to the cent, and hides its reason from a sender', async () => {
    await limit('EmailVerified', '100').expect(200);
    await limit('IdentityVerified', '300').expect(200);
    await sender.pay(customer, '100').expect(201);
    const refused = await bodyOf(sender.pay(customer, '0.01'), 422);

    expect([refused.code, (await office.transaction({ id: refused.transactionId })).failureCause]).toEqual([
      'receiver_unavailable',
      'balance_limit',
    ]);
    expect((await bodyOf(customer.get('/transactions/limits'))).items).toEqual([
      { currency: 'USD', maxBalance: '100.00', raisedBy: 'IdentityVerified', raisedTo: '300.00' },
    ]);
    await verify('IdentityVerified');
    await sender.pay(customer, '0.01').expect(201);
    await verify('VideoVerified');
    expect((await bodyOf(customer.get('/transactions/limits'))).items).toEqual([]);
    expect(await answerOf(limit('EmailVerified', '1', { version: 0 }))).toBe('409 changed_meanwhile');
  });

  it('sends a deposit to Suspense until its customer is verified, and lets corrections pass', async () => {
    await limit('Unverified', '0').expect(200);
    const deposit = await bodyOf(paidIn('20'), 201);

    expect([deposit.suspenseReason, await answerOf(paidIn('20', { onRefusal: 'Fail' }))]).toEqual([
      'balance_limit',
      '422 balance_limit',
    ]);
    expect(await answerOf(office.assign(deposit, customer))).toBe('422 balance_limit');
    const adjustment = await bodyOf(office.adjust(customer, '5'), 201);
    await office.reverse(await bodyOf(office.withdraw(customer, adjustment.amount), 201)).expect(201);
    await verify('IdentityVerified');
    await office.assign(deposit, customer).expect(201);
    expect(await customer.balance()).toBe('25.00');
  });
});

describe('a rule', () => {
  it.each(['Review', 'Decline'])(
    'on deposits that says %s limits inflow, and sends the rest to Suspense',
    async (action) => {
      const { id: ruleId } = await office.rule({
        kind: 'Velocity',
        action,
        appliesTo: ['Deposit'],
        windowSeconds: 60,
        maxAmount: '30',
        currency: 'USD',
      });
      await paidIn('20').expect(201);
      const over = await bodyOf(paidIn('20'), 201);

      expect(await office.transaction(over)).toMatchObject({
        status: 'Completed',
        suspenseReason: 'fraud_declined',
        ruleId,
      });
      expect(await answerOf(product.deposit(customer, '20'))).toBe('422 fraud_declined');
      expect((await bodyOf(paidIn('10'), 201)).suspenseReason).toBeNull();
      await sender.pay(customer, '100').expect(201);
      expect(await customer.balance()).toBe('130.00');
    },
  );

  it('on new destinations knows an IBAN in any spelling once it has been paid, but not if that came back', async () => {
    const terms = { kind: 'NewDestination', minAgeHours: 0, maxAmount: '10', currency: 'USD' };
    const rule = await office.rule(terms);
    expect([
      rule.sentence.split(' above')[0],
      await answerOf(office.tryRule({ ...terms, appliesTo: ['Transfer'] })),
    ]).toEqual(['Withdrawals', '400 appliesTo']);
    const withdraw = (amount: string, destination = 'NL91ABNA0417164300') =>
      sender.withdraw(amount, { destination });
    expect(await answerOf(withdraw('10.01'))).toBe('422 fraud_declined');
    await sender.pay(customer, '50').expect(201);
    for (const destination of ['nl91 abna 0417 1643 00', 'returned']) {
      const small = await bodyOf(withdraw('10', destination), 202);
      await payoutStep(adapter, 'settle', small).expect(200);
      if (destination === 'returned') await payoutStep(adapter, 'reverse', small).expect(201);
    }

    expect([await answerOf(withdraw('11', 'returned')), await answerOf(withdraw('11', 'another'))]).toEqual(
      Array(2).fill('422 fraud_declined'),
    );
    await payoutStep(adapter, 'fail', await bodyOf(withdraw('11'), 202)).expect(200);
    await office.changeRule(rule.id, { minAgeHours: 1 }).expect(200);
    expect(await answerOf(withdraw('11'))).toBe('422 fraud_declined');
  });
});
