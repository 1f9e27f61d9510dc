import { randomUUID } from 'node:crypto';
import { type Client, type Customer, eventually, sharedProduct } from '../harness';
import {
  answerOf,
  backOffice,
  bodyOf,
  entriesOf,
  fundsOf,
  idsOf,
  NOBODY,
  payoutStep as step,
  REASON,
} from '../harness/back-office';
import { readMetrics, total } from '../harness/metrics.reader';

const product = sharedProduct();
const office = backOffice(() => product);

afterAll(() =>
  product.officer.get('/admin/wallets/reconciliation').expect(200, { balanced: true, problems: [] }),
);

let adapter: Client;
let customer: Customer;
beforeAll(async () => {
  adapter = await product.service('payments-client');
});
beforeEach(async () => {
  customer = await product.customer({ funds: '100' });
});

async function processing(amount = '60') {
  const withdrawal = await bodyOf(customer.withdraw(amount), 202);
  expect(withdrawal.status).toBe('Processing');
  return withdrawal;
}
const metric = async (name: string) => total(await readMetrics(product), name);

describe("a customer's withdrawal", () => {
  it('is held with its fee, claimed, and posted only once the bank has paid', async () => {
    await office.setFee('Withdrawal', { fixed: '1' }).expect(200);
    const send = (more = {}) => customer.withdraw('60', more).set('Idempotency-Key', 'key');
    expect(await answerOf(send({ maxFee: '0.99' }))).toBe('422 fee_changed');
    const { id } = await bodyOf(send(), 202);
    const reference = randomUUID();

    expect(await fundsOf(customer)).toEqual(['100.00', '39.00']);
    const queue = await adapter.all('/internal/transactions', { type: 'Withdrawal', status: 'Processing' });
    expect(queue[0]).toMatchObject({ id, amount: '60.00', destination: 'an account' });
    await eventually(async () =>
      expect(await metric('wallet_oldest_processing_withdrawal_age_seconds')).toBeGreaterThan(0),
    );
    for (const each of ['claim', 'claim'] as const) await step(adapter, each, { id }).expect(200, queue[0]);
    expect(await office.booked(() => step(adapter, 'settle', { id }, { reference }).expect(200))).toEqual({
      Customers: -6_100,
      Settlement: 6_000,
      Fees: 100,
    });

    expect(await bodyOf(step(adapter, 'settle', { id }, { reference }))).toMatchObject({
      status: 'Completed',
      reference,
    });
    const again = await bodyOf(step(adapter, 'settle', { id }, { reference: 'paid a second time' }), 409);
    expect(again).toMatchObject({
      code: 'already_decided',
      detail: expect.stringContaining('may have paid it twice'),
    });
    expect([
      await answerOf(step(adapter, 'fail', { id })),
      await answerOf(step(adapter, 'claim', { id })),
    ]).toEqual(['409 already_decided', '409 not_processing']);
    expect((await bodyOf(product.support.get(`/admin/transactions/${id}/conflicts`))).items).toMatchObject([
      { result: 'Unpaid', reference: null },
      { result: 'Paid', reference: 'paid a second time' },
    ]);
    expect([await answerOf(send()), await answerOf(send({ destination: 'another' }))]).toEqual([
      '201',
      '422 idempotency_key_reused',
    ]);
    expect((await entriesOf(customer))[1]).toMatchObject({ type: 'Withdrawal', amount: '-60.00', reference });
    expect(
      idsOf(await product.support.all('/admin/transactions', { reference: reference.toUpperCase() })),
    ).toEqual([id]);
    expect((await office.trail('transactions', id)).map(({ action }) => action)).toEqual([
      'transaction.claim',
      'transaction.settle',
      'transaction.settle_refused',
      'transaction.fail_payout_refused',
    ]);
  });

  it('that fails costs nothing, and a settlement after that raises an alert', async () => {
    await office.setFee('Withdrawal', { fixed: '1' }).expect(200);
    const withdrawal = await processing();
    const alerts = await metric('wallet_payout_conflicts_total');

    const failed = await bodyOf(step(adapter, 'fail', withdrawal));

    expect([failed.failureCode, failed.fee, await fundsOf(customer)]).toEqual([
      'payout_failed',
      '0.00',
      ['100.00', '100.00'],
    ]);
    await step(adapter, 'fail', withdrawal).expect(200, failed);
    expect(await answerOf(step(adapter, 'settle', withdrawal))).toBe('409 already_decided');
    expect(await metric('wallet_payout_conflicts_total')).toBe(alerts + 1);
    expect(await office.trail('transactions', withdrawal.id)).toMatchObject([
      { action: 'transaction.fail_payout', ...REASON },
      { action: 'transaction.settle_refused' },
    ]);
  });

  it('that fails tells its customer the reason that is meant for them, and never the one for staff', async () => {
    const [told, untold] = [await processing('10'), await processing('10')];
    await step(adapter, 'fail', told, { failureReason: 'The account is closed' }).expect(200);
    await step(product.officer, 'fail', untold).expect(200);

    const listed = await customer.all('/transactions');
    expect(listed.slice(0, 2)).toMatchObject([
      { failureReason: null },
      { failureReason: 'The account is closed' },
    ]);
    expect(await bodyOf(customer.get(`/transactions/${told.id}`))).toEqual(listed[1]);
    expect(JSON.stringify(listed)).not.toContain(REASON.reason);
  });

  it('that is claimed is failed only by its claimer or an admin, and cancelled by nobody', async () => {
    const [one, other] = [await processing('10'), await processing('10')];
    await step(adapter, 'claim', one).expect(200);
    await step(product.officer, 'claim', other).expect(200);

    for (const action of ['claim', 'fail'] as const) {
      expect(await answerOf(step(product.officer, action, one))).toBe('409 already_claimed');
      expect(await answerOf(step(adapter, action, other))).toBe('409 already_claimed');
    }
    for (const cancel of [customer.post(`/transactions/${one.id}/cancel`), office.act('cancel', one)])
      expect(await answerOf(cancel)).toBe('409 not_cancellable');
    await step(product.admin, 'fail', one).expect(200);
    await step(product.officer, 'settle', other).expect(200);

    expect(await fundsOf(customer)).toEqual(['90.00', '90.00']);
  });

  it('is not claimed from a frozen wallet, but once claimed settles after a freeze and a chargeback', async () => {
    const [deposit] = await customer.all('/transactions');
    const [claimed, unclaimed] = [await processing(), await processing('10')];
    await step(adapter, 'claim', claimed).expect(200);
    await office.restrict({ customerId: customer.id }).expect(201);
    await step(adapter, 'reverse', deposit).expect(201);

    expect(await answerOf(step(adapter, 'claim', unclaimed))).toBe('409 wallet_frozen');
    await step(adapter, 'claim', claimed).expect(200);
    await step(adapter, 'settle', claimed).expect(200);

    expect(await fundsOf(customer)).toEqual(['-60.00', '-70.00']);
  });

  it("is not paid out by staff whose own it is, nor is anything else that is no customer's withdrawal", async () => {
    const self = await product.customer({ funds: '5', roles: ['wf-admin'] });
    const [own, transfer] = [
      await bodyOf(self.withdraw('5'), 202),
      await bodyOf(customer.pay(self, '1'), 201),
    ];
    const byStaff = await bodyOf(office.withdraw(customer, '1'), 201);

    for (const action of ['claim', 'settle', 'fail'] as const) {
      const answers = [
        step(self, action, own),
        step(adapter, action, transfer),
        step(adapter, action, byStaff),
      ];
      expect(await Promise.all(answers.map(answerOf))).toEqual([
        '403 own_account',
        '404 not_found',
        '409 not_processing',
      ]);
    }
    expect(idsOf(await adapter.all('/internal/transactions', { from: transfer.createdAt }))).toEqual([
      byStaff.id,
    ]);
    expect(await answerOf(adapter.get('/internal/transactions?type=Transfer'))).toBe('400 type');
  });
});

describe('a destination', () => {
  it.each([
    ['DE89370400440532013000', '202'],
    ['de89 3704 0044 0532 0130 00', '202'],
    ['DE00370400440532013000', '400 destination'],
    ['IBAN: DE89 3704 0044 0532 0130 01', '400 destination'],
    ['DE0037040044', '202'],
  ])('of "%s" is answered with %s', async (destination, answer) => {
    expect(await answerOf(customer.withdraw('1', { destination }))).toBe(answer);
  });

  it('with a wrong digit is told so in words', async () => {
    expect(
      (await bodyOf(customer.withdraw('1', { destination: 'DE89370400440532013001' }), 400)).detail,
    ).toBe('destination is an IBAN with a mistake in it: its check digits do not match.');
  });
});

describe('a fraud rule', () => {
  const DECLINED = '422 fraud_declined';
  const daily = (fields) =>
    office.rule({ kind: 'Velocity', windowSeconds: 86_400, currency: 'USD', ...fields });

  it('judges only the types that it names, and a withdrawal in review can be cancelled or approved', async () => {
    const { id } = await office.rule({
      kind: 'RiskyHour',
      action: 'Review',
      startHour: 0,
      endHour: 23,
      appliesTo: ['Transfer'],
    });
    await processing('1');
    await office.changeRule(id, { appliesTo: ['withdrawal'], ...REASON }).expect(200);
    const [one, other] = [
      await bodyOf(customer.withdraw('10'), 202),
      await bodyOf(customer.withdraw('20'), 202),
    ];

    expect([one.status, await answerOf(step(adapter, 'claim', one))]).toEqual([
      'InReview',
      '409 not_processing',
    ]);
    await customer.post(`/transactions/${one.id}/cancel`).expect(200);
    expect((await bodyOf(office.act('approve', other), 202)).status).toBe('Processing');

    expect(await fundsOf(customer)).toEqual(['100.00', '79.00']);
    await office.withdraw(customer, '1').expect(201);
    expect((await office.trail('fraud', id))[1]).toMatchObject({
      after: { appliesTo: ['Withdrawal'] },
      ...REASON,
    });
  });

  it.each([
    { kind: 'KycLevel', requiredKycStatus: 'IdentityVerified', maxAmount: '10', currency: 'USD' },
    { kind: 'BlockedIp', ipAddress: '198.51.100.41' },
  ])('of the kind $kind stops withdrawals unless it says otherwise', async (rule) => {
    await office.rule(rule);

    expect(await answerOf(customer.withdraw('40').set('X-Forwarded-For', '198.51.100.41'))).toBe(DECLINED);
  });

  it('counts what it applies to, less the payouts that have failed', async () => {
    const other = await product.customer();
    await daily({ maxAmount: '10', appliesTo: ['Transfer'] });
    await daily({ maxAmount: '30' });
    const withdrawal = await processing('25');

    expect(await answerOf(customer.pay(other, '5.01'))).toBe(DECLINED);
    await customer.pay(other, '5').expect(201);
    expect(await answerOf(customer.withdraw('0.01'))).toBe(DECLINED);
    await step(adapter, 'fail', withdrawal).expect(200);

    const dryRun = {
      type: 'Withdrawal',
      customerNumber: customer.customerNumber,
      amount: '25',
      currency: 'USD',
    };
    expect((await bodyOf(product.support.post('/frauds/checks', dryRun))).verdict).toBe('Approve');
    await customer.pay(other, '5').expect(201);
  });

  it('sets a daily limit below a KYC level, and a cap of 0 allows nothing', async () => {
    const other = await product.customer();
    await daily({ maxAmount: '7.37', requiredKycStatus: 'IdentityVerified' });
    await office.rule({
      kind: 'KycLevel',
      requiredKycStatus: 'IdentityVerified',
      maxAmount: 0,
      currency: 'USD',
      appliesTo: ['Withdrawal'],
    });
    const attempts = async () => [
      await answerOf(customer.pay(other, '7.37')),
      await answerOf(customer.withdraw('0.01')),
    ];

    expect([await attempts(), await attempts()]).toEqual([
      ['201', DECLINED],
      [DECLINED, DECLINED],
    ]);
    await product.officer.put(`/customers/${customer.id}/kyc`, { kycStatus: 'IdentityVerified' }).expect(200);

    expect(await attempts()).toEqual(['201', '202']);
  });
});

describe("a bank's reversal", () => {
  const isInSuspense = async ({ reference }) =>
    (await product.support.all('/admin/transactions', { inSuspense: true, reference })).length === 1;

  it('is forced, works once per reference, and books what was not left to Suspense', async () => {
    const [deposit] = await customer.all('/transactions');
    await office.reverse(deposit, { amount: '30' }).expect(201);
    await office.withdraw(customer, '0.01').expect(201);
    const reference = randomUUID();
    const send = (more = {}) => step(adapter, 'reverse', deposit, { reference, ...more });

    expect(await office.booked(() => send().expect(201))).toEqual({
      Customers: -7_000,
      Suspense: -3_000,
      Settlement: 10_000,
    });

    const { body: chargeback, headers } = await send().expect(201).expect('idempotent-replayed', 'true');
    await adapter.get(headers.location.replace('/api/v1', '')).expect(200, chargeback);
    expect(await answerOf(send({ amount: '5' }))).toBe('422 idempotency_key_reused');
    expect([await customer.balance(), (await office.transaction(deposit)).reversedAmount]).toEqual([
      '-0.01',
      '100.00',
    ]);
    expect(await office.transaction(chargeback)).toMatchObject({
      suspenseReason: 'amount_exceeds_remainder',
      suspenseAmount: '-30.00',
    });
    expect(await answerOf(office.assign(chargeback, customer))).toBe('422 insufficient_funds');
    await product.officer
      .post(`/admin/transactions/${chargeback.id}/assign`, {
        ...REASON,
        customerNumber: customer.customerNumber,
        force: true,
      })
      .expect(201);
    expect([await customer.balance(), await isInSuspense(chargeback)]).toEqual(['-30.01', false]);
  });

  it('has a reference that is its own within the source of its deposit', async () => {
    const reference = randomUUID();
    for (const source of ['BankA', 'bank-b']) {
      const deposit = await bodyOf(product.deposit(customer, '10', { source }), 201);
      await step(adapter, 'reverse', deposit, { reference }).expect(201);
    }

    expect(await customer.balance()).toBe('100.00');
  });

  it('of a payout gives the money back, or for a closed wallet puts it in Suspense, to be assigned', async () => {
    const withdrawal = await processing('100');
    expect(await answerOf(step(adapter, 'reverse', withdrawal))).toBe('404 not_found');
    await step(adapter, 'settle', withdrawal).expect(200);
    await step(adapter, 'reverse', withdrawal, { amount: '40' }).expect(201);
    await office.withdraw(customer, '40').expect(201);
    await bodyOf(office.setWallet('close', customer));

    const returned = await bodyOf(step(adapter, 'reverse', withdrawal, { amount: '61' }), 201);

    expect([returned.suspenseReason, await isInSuspense(returned)]).toEqual(['wallet_closed', true]);
    await customer.get(`/transactions/${returned.id}`).expect(404);
    await bodyOf(office.setWallet('reopen', customer));
    await office.assign(returned, customer).expect(201);
    expect(await customer.balance()).toBe('61.00');
  });

  it('of a deposit in Suspense takes it from there and from its assignee, and knows no transfer', async () => {
    const deposit = await bodyOf(product.deposit(NOBODY, '10', { onRefusal: 'Suspense' }), 201);
    await office.reverse(await bodyOf(office.assign(deposit, customer), 201), { amount: '4' }).expect(201);

    expect(await office.booked(() => step(adapter, 'reverse', deposit).expect(201))).toEqual({
      Customers: -600,
      Suspense: -400,
      Settlement: 1_000,
    });

    const transfer = await bodyOf(customer.pay(await product.customer(), '1'), 201);
    expect([await isInSuspense(deposit), await answerOf(step(adapter, 'reverse', transfer))]).toEqual([
      false,
      '404 not_found',
    ]);
  });
});
