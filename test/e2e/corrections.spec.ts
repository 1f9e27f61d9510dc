import { randomUUID } from 'node:crypto';
import { sharedProduct } from '../harness';
import {
  answerOf,
  backOffice,
  bodyOf,
  entriesOf,
  fundsOf,
  idsOf,
  NOBODY,
  pairOf,
  REASON,
} from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

afterAll(() =>
  product.officer.get('/admin/wallets/reconciliation').expect(200, { balanced: true, problems: [] }),
);

describe('a partial reversal', () => {
  it('and those that follow it return no more than the original in all', async () => {
    const [payer, payee] = await pairOf(product);
    await product.deposit(payee, '500').expect(201);
    const paid = await bodyOf(payer.pay(payee, '100'), 201);

    const part = await bodyOf(office.reverse(paid, { amount: 40 }), 201);
    expect(await bodyOf(office.reverse(paid, { amount: '60.01' }), 422)).toMatchObject({
      code: 'amount_exceeds_remainder',
      detail: 'Only 60.00 USD is left to reverse.',
    });
    expect((await payee.all('/transactions', { type: 'Transfer' }))[0].reversedAmount).toBe('40.00');
    const rest = await bodyOf(office.act('reverse', paid), 201);

    expect([part.amount, rest.amount, await payer.balance()]).toEqual(['40.00', '60.00', '100.00']);
    for (const more of [{}, { amount: '0.01' }])
      expect(await answerOf(office.reverse(paid, more))).toBe('409 already_reversed');
    expect(
      idsOf(await product.support.all('/admin/transactions', { originalTransactionId: paid.id })),
    ).toEqual(idsOf([rest, part]));
  });

  it('needs a key and an exact amount, and is repeated only as it was sent', async () => {
    const [payer, payee] = await pairOf(product);
    const paid = await bodyOf(payer.pay(payee, '10'), 201);
    const key = randomUUID();
    const send = (more) => office.reverse(paid, more).set('Idempotency-Key', key);

    expect(await answerOf(send({ amount: '10' }).unset('Idempotency-Key'))).toBe('400 Idempotency-Key');
    for (const amount of ['0', '-1', '0.001', null])
      expect(await answerOf(send({ amount }))).toBe('400 amount');
    expect(await answerOf(send({ force: 'yes' }))).toBe('400 force');
    const reversal = await bodyOf(send({ amount: '10' }), 201);

    await send({ amount: 10, force: false }).expect(201, reversal).expect('idempotent-replayed', 'true');
    for (const other of [
      {},
      { amount: '9' },
      { amount: '10', force: true },
      { amount: '10', reason: 'Other' },
    ])
      expect(await answerOf(send(other))).toBe('422 idempotency_key_reused');
  });

  it('that fails gives its share back', async () => {
    const [payer, payee] = await pairOf(product);
    const paid = await bodyOf(payer.pay(payee, '100'), 201);
    await office.withdraw(payee, '50').expect(201);

    expect(await answerOf(office.reverse(paid, { amount: '60' }))).toBe('422 insufficient_funds');

    await office.reverse(paid, { amount: '50' }).expect(201);
    expect((await office.transaction(paid)).reversedAmount).toBe('50.00');
  });

  it('shows to an adapter that retries its withdrawal', async () => {
    const [[{ customerNumber }], adapter] = await Promise.all([
      pairOf(product),
      product.service('payments-client'),
    ]);
    const payment = { customerNumber, amount: '100', currency: 'USD', reference: randomUUID() };
    const withdraw = () => bodyOf(adapter.post('/internal/transactions/withdrawals', payment), 201);
    const withdrawal = await withdraw();

    await office.act('reverse', withdrawal).expect(201);

    const reversed = { ...withdrawal, reversedAmount: '100.00' };
    expect([await withdraw(), await bodyOf(adapter.get(`/internal/transactions/${withdrawal.id}`))]).toEqual([
      reversed,
      reversed,
    ]);
  });
});

describe('a forced reversal', () => {
  it('returns money from a frozen wallet, whose owner never sees the tries that failed', async () => {
    const [victim, suspect] = await pairOf(product);
    const paid = await bodyOf(victim.pay(suspect, '100'), 201);
    for (const each of [victim, suspect]) await bodyOf(office.setWallet('freeze', each));
    const failed = await bodyOf(office.reverse(paid), 422);

    const forced = await bodyOf(office.reverse(paid, { force: true }), 201);

    expect([failed.code, forced.force, await victim.balance()]).toEqual(['wallet_frozen', true, '100.00']);
    expect(await suspect.wallet()).toMatchObject({ balance: '0.00', status: 'Frozen' });
    expect(idsOf(await suspect.all('/transactions'))).toEqual(idsOf([forced, paid]));
    expect(await suspect.all('/transactions', { status: 'Failed' })).toEqual([]);
    await suspect.get(`/transactions/${failed.transactionId}`).expect(404);
  });

  it('leaves a debt, which blocks spending and closing until credits or an adjustment have paid it', async () => {
    const [customer, other] = await pairOf(product, '');
    const deposit = await bodyOf(product.deposit(customer, '100'), 201);
    await customer.pay(other, '0.03').expect(201);

    expect(await answerOf(office.reverse(deposit))).toBe('422 insufficient_funds');
    await office.reverse(deposit, { force: true }).expect(201);

    expect(await fundsOf(customer)).toEqual(['-0.03', '-0.03']);
    await other.pay(customer, '0.02').expect(201);
    expect(await answerOf(customer.pay(other, '0.01'))).toBe('422 insufficient_funds');
    expect(await answerOf(office.setWallet('close', customer))).toBe('409 balance_not_zero');
    expect(await answerOf(product.admin.post(`/admin/customers/${customer.id}/close`))).toBe(
      '409 balance_not_zero',
    );
    expect(await office.booked(() => office.adjust(customer, '0.01').expect(201))).toEqual({
      Customers: 1,
      Adjustments: -1,
    });
    expect((await entriesOf(customer)).map(({ balanceAfter }) => balanceAfter)).toEqual([
      '0.00',
      '-0.01',
      '-0.03',
      '99.97',
      '100.00',
    ]);
    await bodyOf(office.setWallet('close', customer));
  });

  it('takes money that is held, whose approval then fails', async () => {
    const [customer, other] = await pairOf(product, '');
    const deposit = await bodyOf(product.deposit(customer, '100'), 201);
    const held = await office.inReview(customer, other, '70');

    await office.reverse(deposit, { force: true }).expect(201);

    expect(await fundsOf(customer)).toEqual(['0.00', '-70.00']);
    expect(await answerOf(office.setWallet('close', customer))).toBe('409 balance_not_zero');
    expect(await answerOf(office.act('approve', held))).toBe('422 insufficient_funds');
    expect(await fundsOf(customer)).toEqual(['0.00', '0.00']);
  });

  it('does not enter a closed wallet, which can be reopened for it', async () => {
    const [customer] = await pairOf(product);
    const payout = await bodyOf(office.withdraw(customer, '100'), 201);
    await bodyOf(office.setWallet('close', customer));

    expect(await answerOf(office.reverse(payout, { force: true }))).toBe('422 wallet_closed');
    expect((await bodyOf(office.setWallet('reopen', customer))).status).toBe('Active');
    await office.reverse(payout).expect(201);

    expect(await customer.balance()).toBe('100.00');
  });
});

describe('an adjustment', () => {
  it('debits or credits a wallet against Adjustments, once per reference, and can be reversed', async () => {
    const [customer] = await pairOf(product, '10');
    const reference = randomUUID();
    const debit = await bodyOf(office.adjust(customer, '-4', { reference }), 201);

    await office.adjust(customer, '-4', { reference }, product.admin).expect(201, debit);
    expect(await answerOf(office.adjust(customer, '4', { reference }))).toBe('422 idempotency_key_reused');
    expect(await answerOf(office.adjust(customer, '-7'))).toBe('422 insufficient_funds');
    await office.adjust(customer, '-7', { force: true }).expect(201);

    expect(await office.booked(() => office.reverse(debit, { amount: '3' }).expect(201))).toEqual({
      Customers: 300,
      Adjustments: -300,
    });
    expect(await customer.balance()).toBe('2.00');
    expect(await office.trail('transactions', debit.id)).toMatchObject([
      { action: 'transaction.adjustment', ...REASON },
    ]);
    const seen = await customer.all('/transactions', { type: 'Adjustment' });
    expect(seen.map(({ status, reason }) => [status, reason])).toEqual(
      Array(2).fill(['Completed', undefined]),
    );
  });

  it("is refused for nobody, for one's own wallet, and without a reason", async () => {
    const self = await product.customer({ roles: ['wf-officer'] });

    expect(await answerOf(office.adjust(NOBODY, '1'))).toBe('422 receiver_not_found');
    expect(await answerOf(office.adjust(NOBODY, '-1'))).toBe('422 wallet_not_found');
    expect(await answerOf(office.adjust(self, '1', {}, self))).toBe('403 own_account');
    expect(await answerOf(office.adjust(self, '1', { reason: ' ', direction: 'up' }))).toBe(
      '400 direction reason',
    );
  });
});

describe('cancelling', () => {
  const cancel = (by, { id }) => by.post(`/transactions/${id}/cancel`);

  it('frees the hold and the cap of a transfer in review, for its sender alone, and for good', async () => {
    const [sender, receiver] = await pairOf(product);
    await office.rule({ kind: 'Velocity', windowSeconds: 3600, maxCount: 1, currency: 'USD' });
    const held = await office.inReview(sender, receiver, '70');

    await cancel(receiver, held).expect(404);
    const cancelled = await bodyOf(cancel(sender, held));

    expect(cancelled).toEqual({
      ...held,
      status: 'Failed',
      failureCode: 'cancelled',
      counterpartyName: null,
    });
    await cancel(sender, held).expect(200, cancelled);
    expect(await answerOf(office.act('approve', held))).toBe('409 already_decided');
    await sender.pay(receiver, '100').expect(201);
  });

  it('is refused for what has ended, or what someone else made', async () => {
    const [sender, receiver] = await pairOf(product);
    const rejected = await bodyOf(office.act('reject', await office.inReview(sender, receiver, '1')));
    const [paid, withdrawn] = [
      await bodyOf(sender.pay(receiver, '1'), 201),
      await bodyOf(office.withdraw(sender, '1'), 201),
    ];
    const refused = { id: (await bodyOf(sender.pay(receiver, '999'), 422)).transactionId };

    for (const each of [paid, withdrawn, rejected, refused]) {
      for (const request of [cancel(sender, each), office.act('cancel', each)])
        expect(await answerOf(request)).toBe('409 not_cancellable');
    }
  });

  it('by an officer is audited, and not for their own money', async () => {
    const [self, other] = await Promise.all([
      product.customer({ roles: ['wf-officer'] }),
      product.customer({ funds: '5' }),
    ]);
    const held = await office.inReview(other, self, '5');

    expect(await answerOf(office.act('cancel', held, self))).toBe('403 own_account');
    expect(await bodyOf(office.act('cancel', held))).toMatchObject({
      failureCode: 'cancelled',
      decision: 'Cancelled',
      ...REASON,
    });

    expect(await office.trail('transactions', held.id)).toMatchObject([
      { action: 'transaction.cancel', before: { status: 'InReview' }, ...REASON },
    ]);
  });
});
