import { sharedProduct } from '../harness';
import {
  A_TIME,
  AN_ID,
  answerOf,
  backOffice,
  bodyOf,
  entriesOf,
  idsOf,
  NOBODY,
  pairOf,
} from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

describe('a transfer', () => {
  it('moves the money, and leaves both sides the transaction and an entry', async () => {
    const [sender, receiver] = await pairOf(product);

    const { body, headers } = await sender.pay(receiver, '12.5', { description: ' Lunch ' }).expect(201);

    expect(body).toEqual({
      id: AN_ID,
      account: null,
      type: 'Transfer',
      status: 'Completed',
      senderCustomerNumber: sender.customerNumber,
      receiverCustomerNumber: receiver.customerNumber,
      amount: '12.50',
      currency: 'USD',
      description: 'Lunch',
      reference: null,
      originalTransactionId: null,
      failureCode: null,
      failureReason: null,
      createdAt: A_TIME,
      completedAt: A_TIME,
      reversedAmount: '0.00',
      source: null,
      suspenseReason: null,
      fee: '0.00',
      toAmount: null,
      toCurrency: null,
      rate: null,
      destination: null,
      feeRefunded: false,
      paymentRequestId: null,
      counterpartyName: 'Test C.',
    });
    for (const side of [sender, receiver])
      expect(await bodyOf(side.get(`~${headers.location}`))).toEqual(body);
    const entry = {
      id: AN_ID,
      transactionId: body.id,
      currency: 'USD',
      description: 'Lunch',
      createdAt: A_TIME,
      type: 'Transfer',
      reference: null,
    };
    expect((await entriesOf(sender))[0]).toEqual({
      ...entry,
      amount: '-12.50',
      balanceAfter: '87.50',
      counterpartyCustomerNumber: receiver.customerNumber,
    });
    expect(await entriesOf(receiver)).toEqual([
      { ...entry, amount: '12.50', balanceAfter: '12.50', counterpartyCustomerNumber: sender.customerNumber },
    ]);
  });

  it('can spend the last cent, and not one more', async () => {
    const [sender, receiver] = await pairOf(product);

    const refusal = await bodyOf(sender.pay(receiver, '100.01'), 422);
    await sender.pay(receiver, '100.00').expect(201);

    expect(refusal.code).toBe('insufficient_funds');
    expect(await bodyOf(sender.get(`/transactions/${refusal.transactionId}`))).toMatchObject({
      status: 'Failed',
      failureCode: 'insufficient_funds',
      completedAt: null,
    });
    expect([await sender.balance(), await receiver.balance()]).toEqual(['0.00', '100.00']);
  });

  it('is refused with its cause, and names a transaction only if one was recorded', async () => {
    const [[sender, receiver], stranger] = await Promise.all([
      pairOf(product),
      product.userWith(['wf-customer']),
    ]);
    const refusal = async (request) => {
      const { code, transactionId } = await bodyOf(request, 422);
      return [code, transactionId];
    };

    expect(await refusal(sender.pay(NOBODY, '1'))).toEqual(['receiver_not_found', undefined]);
    expect(await refusal(sender.pay(sender, '1'))).toEqual(['self_transfer', undefined]);
    expect(await refusal(sender.pay(receiver, '1', { currency: 'EUR' }))).toEqual([
      'wallet_not_found',
      AN_ID,
    ]);
    const transfer = { receiverCustomerNumber: receiver.customerNumber, amount: '1', currency: 'USD' };
    expect(await refusal(stranger.post('/transactions', transfer))).toEqual(['wallet_not_found', undefined]);
    const asSomeoneElse = receiver.pay(sender, '1', { senderCustomerNumber: sender.customerNumber });
    expect(await answerOf(asSomeoneElse)).toBe('400 senderCustomerNumber');

    expect(await sender.all('/transactions', { type: 'Transfer' })).toHaveLength(1);
    expect([await sender.balance(), await receiver.balance()]).toEqual(['100.00', '0.00']);
  });

  it("is in its sender's history at once, in its receiver's once completed, and always found by staff", async () => {
    const [sender, receiver] = await pairOf(product);
    const [deposit] = await sender.all('/transactions');
    const paid = await bodyOf(sender.pay(receiver, '10'), 201);
    const failed = { id: (await bodyOf(sender.pay(receiver, '1000'), 422)).transactionId };
    const held = await office.inReview(sender, receiver, '5');
    const back = await bodyOf(receiver.pay(sender, '1'), 201);
    const search = async (query) =>
      idsOf(
        await product.support.all('/admin/transactions', {
          customerNumber: receiver.customerNumber,
          ...query,
        }),
      );

    expect(idsOf(await sender.all('/transactions', { limit: 2 }))).toEqual(
      idsOf([back, held, failed, paid, deposit]),
    );
    expect(idsOf(await receiver.all('/transactions'))).toEqual([back.id, paid.id]);
    expect(await receiver.all('/transactions', { status: 'InReview' })).toEqual([]);
    for (const { id } of [failed, held]) await receiver.get(`/transactions/${id}`).expect(404);
    expect(await search({})).toEqual(idsOf([back, held, failed, paid]));
    expect(await search({ status: 'inreview' })).toEqual([held.id]);
    expect(await search({ customerNumber: sender.customerNumber, type: 'DEPOSIT' })).toEqual([deposit.id]);
    expect(await search({ customerNumber: undefined, status: 'Failed', from: paid.createdAt })).toEqual([
      failed.id,
    ]);

    await office.act('approve', held).expect(200);
    expect(idsOf(await receiver.all('/transactions'))).toEqual([back.id, held.id, paid.id]);
  });
});

describe('deposits and withdrawals', () => {
  it('move money across the edge, and never more than there is', async () => {
    const customer = await product.customer();
    const { customerNumber } = customer;

    const { body, headers } = await product.deposit(customer, 20).expect(201);
    expect(await answerOf(office.withdraw(customer, '20.01'))).toBe('422 insufficient_funds');
    const withdrawal = await bodyOf(office.withdraw(customer, '20'), 201);

    expect(body).toMatchObject({
      type: 'Deposit',
      senderCustomerNumber: null,
      receiverCustomerNumber: customerNumber,
    });
    expect(withdrawal).toMatchObject({
      type: 'Withdrawal',
      senderCustomerNumber: customerNumber,
      receiverCustomerNumber: null,
    });
    expect(await bodyOf(product.support.get(`~${headers.location}`))).toEqual(body);
    expect(await entriesOf(customer)).toMatchObject([
      { amount: '-20.00', balanceAfter: '0.00', description: `Withdrawal ${withdrawal.reference}` },
      { amount: '20.00', balanceAfter: '20.00', description: `Deposit ${body.reference}` },
    ]);
  });

  it('need a customer, a wallet and a reference', async () => {
    const customer = await product.customer();

    expect(await answerOf(product.deposit(NOBODY, '1'))).toBe('422 receiver_not_found');
    expect(await answerOf(office.withdraw(NOBODY, '1'))).toBe('422 wallet_not_found');
    expect(await answerOf(product.deposit(customer, '1', { currency: 'EUR' }))).toBe('422 wallet_not_found');
    expect(await answerOf(product.deposit(customer, '1', { reference: ' ' }))).toBe('400 reference');
  });

  it("are open to a payment adapter, which can read them and no customer's transfer", async () => {
    const [[customer, other], adapter] = await Promise.all([
      pairOf(product, ''),
      product.service('payments-client'),
    ]);
    const payment = { customerNumber: customer.customerNumber, currency: 'USD', reference: customer.id };
    const send = (type, amount, more = {}) =>
      adapter.post(`/internal/transactions/${type}`, { ...payment, amount, ...more });

    const deposit = await send('deposits', '30').expect(201);
    const withdrawal = await send('withdrawals', '10').expect(201);
    await send('withdrawals', '10').expect(201).expect('Idempotent-Replayed', 'true');
    const refusal = await bodyOf(send('withdrawals', '21', { reference: other.id }), 422);
    const transfer = await bodyOf(customer.pay(other, '1'), 201);

    for (const { body, headers } of [deposit, withdrawal])
      expect(await bodyOf(adapter.get(headers.location.replace('/api/v1', '')))).toEqual(body);
    const failed = await bodyOf(adapter.get(`/internal/transactions/${refusal.transactionId}`));
    expect(failed.failureCode).toBe('insufficient_funds');
    await adapter.get(`/internal/transactions/${transfer.id}`).expect(404);
    expect(await customer.balance()).toBe('19.00');
  });
});
