import { type Customer, sharedProduct, tally, times } from '../harness';
import {
  answerOf,
  backOffice,
  bodyOf,
  fundsOf,
  idsOf,
  NOBODY,
  pairOf,
  REVIEWED_ADDRESS,
} from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

afterAll(() =>
  product.officer.get('/admin/wallets/reconciliation').expect(200, { balanced: true, problems: [] }),
);

const NOT_OPEN = '409 request_not_open';

let payer: Customer;
let requester: Customer;
beforeEach(async () => {
  [payer, requester] = await pairOf(product);
});

const ask = (more = {}) => requester.post('/payment-requests', { amount: '10', currency: 'USD', ...more });
const asked = (more = {}) => bodyOf(ask({ payerCustomerNumber: payer.customerNumber, ...more }), 201);
const act = (by: Customer, action: string, { id }, body?: object) =>
  by.post(`/payment-requests/${id}/${action}`, body);
const read = (by: Customer, { id }) => bodyOf(by.get(`/payment-requests/${id}`));

describe('a payment request', () => {
  it('to one customer is seen by them alone, and paid like a transfer', async () => {
    const [request, stranger] = await Promise.all([
      asked({ description: 'Lunch' }),
      product.customer({ funds: '20' }),
    ]);
    await office.setFee('Transfer', { fixed: '1' }).expect(200);
    const pay = (body?) => act(payer, 'pay', request, body).set('Idempotency-Key', 'key');

    for (const each of [stranger.get(`/payment-requests/${request.id}`), act(stranger, 'pay', request)])
      await each.expect(404);
    expect(await payer.all('/payment-requests', { role: 'payer', status: 'Open' })).toEqual([
      { ...request, requesterName: 'Test C.' },
    ]);
    expect([await answerOf(act(requester, 'pay', request)), await answerOf(pay({ maxFee: 0 }))]).toEqual([
      '422 self_transfer',
      '422 fee_changed',
    ]);
    const transfer = await bodyOf(pay(), 201);

    expect(transfer).toMatchObject({
      type: 'Transfer',
      paymentRequestId: request.id,
      description: 'Lunch',
      fee: '1.00',
    });
    await pay().expect(201, transfer).expect('idempotent-replayed', 'true');
    expect([
      await answerOf(act(payer, 'pay', request)),
      await answerOf(act(requester, 'cancel', request)),
    ]).toEqual([NOT_OPEN, NOT_OPEN]);
    expect(await read(requester, request)).toEqual({
      ...request,
      status: 'Paid',
      transactionId: transfer.id,
    });
    expect([
      await payer.balance(),
      await requester.balance(),
      await requester.all('/payment-requests', { role: 'payer' }),
    ]).toEqual(['89.00', '10.00', []]);
  });

  it('that twenty people pay at once is paid once, and tells the others nothing of who did', async () => {
    const request = await bodyOf(ask(), 201);
    const payers = [];
    while (payers.length < 20) payers.push(...(await times(5, () => product.customer({ funds: '10' }))));

    const answers = await Promise.all(payers.map((each) => act(each, 'pay', request)));

    expect([tally(answers), await requester.balance()]).toEqual([{ 201: 1, [NOT_OPEN]: 19 }, '10.00']);
    const winner = payers[answers.findIndex(({ status }) => status === 201)];
    expect(await winner.all('/payment-requests')).toMatchObject([
      { id: request.id, payerCustomerNumber: winner.customerNumber },
    ]);
    expect(await read(payer, request)).toEqual({ ...request, status: 'Paid' });
  });

  it('is taken while its payment is in review, even past its time, and open again once that has failed', async () => {
    const [request, large] = [await asked({ expiresAt: '2099-01-01' }), await asked({ amount: '101' })];
    await office.rule({ kind: 'BlockedIp', action: 'Review', ipAddress: REVIEWED_ADDRESS });
    const held = await bodyOf(act(payer, 'pay', request).set('X-Forwarded-For', REVIEWED_ADDRESS), 202);
    await product.sql('update transaction.payment_requests set expires_at = now() where id = $1', [
      request.id,
    ]);

    for (const each of [
      act(payer, 'pay', request),
      act(payer, 'decline', request),
      act(requester, 'cancel', request),
    ])
      expect(await answerOf(each)).toBe(NOT_OPEN);
    expect(await read(payer, request)).toMatchObject({ status: 'Open', isBeingPaid: true });
    await office.act('reject', held).expect(200);
    expect((await read(payer, request)).isBeingPaid).toBe(false);

    expect([
      idsOf(await payer.all('/payment-requests', { status: 'Expired' })),
      await answerOf(act(payer, 'pay', request)),
    ]).toEqual([[request.id], NOT_OPEN]);
    expect(await answerOf(act(payer, 'pay', large))).toBe('422 insufficient_funds');
    await product.deposit(payer, '1').expect(201);
    await office
      .act('approve', await bodyOf(act(payer, 'pay', large).set('X-Forwarded-For', REVIEWED_ADDRESS), 202))
      .expect(200);
    expect([(await read(requester, large)).status, await fundsOf(payer)]).toEqual(['Paid', ['0.00', '0.00']]);
  });

  it('is declined by the customer whom it names, and cancelled by its requester', async () => {
    const [one, other, open] = [await asked(), await asked(), await bodyOf(ask(), 201)];

    for (const each of [
      act(requester, 'decline', one),
      act(payer, 'cancel', one),
      act(payer, 'decline', open),
    ])
      expect(await answerOf(each)).toBe('403 not_your_request');
    await times(2, () => act(payer, 'decline', one).expect(200, { ...one, status: 'Declined' }));
    await times(2, () => act(requester, 'cancel', other).expect(200, { ...other, status: 'Cancelled' }));

    for (const each of [act(payer, 'pay', one), act(payer, 'pay', other), act(requester, 'cancel', one)])
      expect(await answerOf(each)).toBe(NOT_OPEN);
  });

  it('is made once per key, only if it could be paid, and no more than 100 are open', async () => {
    const keyed = (more = {}) => ask(more).set('Idempotency-Key', 'key');
    const refused = [
      { payerCustomerNumber: NOBODY.customerNumber },
      { payerCustomerNumber: requester.customerNumber },
      { currency: 'EUR' },
      { expiresAt: '2020-01-01' },
    ];
    expect(await Promise.all(refused.map((more) => answerOf(keyed(more))))).toEqual([
      '422 receiver_not_found',
      '422 self_transfer',
      '422 wallet_not_found',
      '400 expiresAt',
    ]);
    const first = await bodyOf(keyed(), 201);

    expect(tally(await times(101, () => ask()))).toEqual({ 201: 99, '409 too_many_open_requests': 2 });

    await keyed().expect(201, first).expect('idempotent-replayed', 'true');
    expect(await answerOf(keyed({ amount: '11' }))).toBe('422 idempotency_key_reused');
    await act(requester, 'cancel', first).expect(200);
    await ask().expect(201);
  });
});

describe('requests to one payer', () => {
  const askOf = (requester, { customerNumber }) =>
    requester.post('/payment-requests', {
      amount: '10',
      currency: 'USD',
      payerCustomerNumber: customerNumber,
    });

  it('are five at most, also in a race', async () => {
    const [asked, asker] = await pairOf(product);

    expect(tally(await times(12, () => askOf(asker, asked)))).toEqual({
      201: 5,
      '409 too_many_open_requests': 7,
    });
  });

  it('are neither shown nor paid while their requester is restricted', async () => {
    const [asked, asker] = await pairOf(product);
    const { id } = await bodyOf(askOf(asker, asked), 201);
    const restriction = await bodyOf(office.restrict({ customerId: asker.id }), 201);

    expect(await asked.all('/payment-requests')).toEqual([]);
    await asked.get(`/payment-requests/${id}`).expect(404);
    await asked.post(`/payment-requests/${id}/decline`).expect(404);
    expect((await asked.post(`/payment-requests/${id}/pay`)).ok).toBe(false);

    await office.lift(restriction).expect(200);
    expect([await asked.balance(), await asked.all('/payment-requests')]).toMatchObject([
      '100.00',
      [{ id, status: 'Open' }],
    ]);
  });

  it('show what of their payment has been reversed', async () => {
    const [asked, asker] = await pairOf(product);
    const { id } = await bodyOf(askOf(asker, asked), 201);
    const payment = await bodyOf(asked.post(`/payment-requests/${id}/pay`), 201);

    await office.reverse(payment, { amount: '4' }).expect(201);

    for (const side of [asked, asker])
      expect(await bodyOf(side.get(`/payment-requests/${id}`))).toMatchObject({
        status: 'Paid',
        refundedAmount: '4.00',
      });
  });
});
