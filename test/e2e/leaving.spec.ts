import { sharedProduct } from '../harness';
import { answerOf, backOffice, bodyOf, fundsOf, pairOf, payoutStep, REASON } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

const leave = (customer, body?) => customer.post('/customers/me/close', body);
const asAdmin = (action: string, { id }) => product.admin.post(`/admin/customers/${id}/${action}`, REASON);
const ask = (requester, payer) =>
  requester.post('/payment-requests', {
    amount: '1',
    currency: 'USD',
    payerCustomerNumber: payer.customerNumber,
  });

describe('a closed account', () => {
  it('is reopened, so that what it passed on before a chargeback can be reversed', async () => {
    const [customer, accomplice, adapter] = await Promise.all([
      product.customer(),
      product.customer(),
      product.service('payments-client'),
    ]);
    const deposit = await bodyOf(product.deposit(customer, '100'), 201);
    const transfer = await bodyOf(customer.pay(accomplice, '100'), 201);
    await leave(customer).expect(200);
    const chargeback = await bodyOf(payoutStep(adapter, 'reverse', deposit), 201);
    expect(await answerOf(office.reverse(transfer))).toBe('422 receiver_unavailable');

    expect((await bodyOf(asAdmin('reopen', customer))).status).toBe('Active');

    await office.reverse(transfer).expect(201);
    await office.assign(chargeback, customer).expect(201);
    expect([await (await product.signIn(customer)).balance(), await accomplice.balance()]).toEqual([
      '0.00',
      '0.00',
    ]);
    expect((await office.trail('customers', customer.id)).at(-1)).toMatchObject({
      action: 'customer.reopen',
      ...REASON,
    });
  });

  it('is not erased while its returned payout is in Suspense, and not reopened once it is erased', async () => {
    const [customer, adapter] = await Promise.all([
      product.customer({ funds: '100' }),
      product.service('payments-client'),
    ]);
    const payout = await bodyOf(customer.withdraw('100'), 202);
    await payoutStep(adapter, 'settle', payout).expect(200);
    await leave(customer).expect(200);
    const returned = await bodyOf(payoutStep(adapter, 'reverse', payout), 201);

    expect(await answerOf(asAdmin('erase', customer))).toBe('409 money_in_suspense');

    await asAdmin('reopen', customer).expect(200);
    await office.assign(returned, customer).expect(201);
    await office.withdraw(customer, '100').expect(201);
    for (const action of ['close', 'erase']) await asAdmin(action, customer).expect(200);
    expect(await answerOf(asAdmin('reopen', customer))).toBe('409 customer_erased');
  });

  it('has no open requests, made or received, and is asked for nothing', async () => {
    const [customer, other] = await pairOf(product, '');
    const requests = [await bodyOf(ask(customer, other), 201), await bodyOf(ask(other, customer), 201)];

    await asAdmin('close', customer).expect(200);

    const now = await Promise.all(requests.map(({ id }) => bodyOf(other.get(`/payment-requests/${id}`))));
    expect(now.map(({ status }) => status)).toEqual(['Cancelled', 'Declined']);
    expect(await answerOf(ask(other, customer))).toBe('422 receiver_unavailable');
  });
});

describe('a customer who wants to leave', () => {
  it('may give up a remainder that is too small to move, and no more than that', async () => {
    for (const type of ['Transfer', 'Withdrawal']) await office.setFee(type, { fixed: '0.25' }).expect(200);
    const [stuck, richer] = await Promise.all([
      product.customer({ funds: '0.01' }),
      product.customer({ funds: '0.26' }),
    ]);
    expect(await answerOf(leave(stuck))).toBe('409 balance_not_zero');

    const booked = await office.booked(async () => {
      expect(await answerOf(leave(richer, { forfeit: true }))).toBe('409 balance_not_zero');
      await leave(stuck, { forfeit: true }).expect(200);
    });

    expect(booked).toEqual({ Customers: -1, Fees: 1 });
  });

  it("is not kept by a stranger's transfer that is in review, which then fails", async () => {
    const [stranger, customer] = await pairOf(product);
    const held = await office.inReview(stranger, customer, '10');

    await leave(customer).expect(200);

    expect(await answerOf(office.act('approve', held))).toBe('422 receiver_unavailable');
    expect(await fundsOf(stranger)).toEqual(['100.00', '100.00']);
  });
});
