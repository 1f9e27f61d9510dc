import { eventually, sharedProduct, tally, times } from '../harness';
import { identityOf } from '../harness/accounts';
import {
  A_TIME,
  AN_ID,
  answerOf,
  backOffice,
  bodyOf,
  fundsOf,
  idsOf,
  pairOf,
  payoutStep,
} from '../harness/back-office';
import { FeedReader } from '../harness/events';
import { readMetrics, total } from '../harness/metrics.reader';
import { newPerson, PASSWORD } from '../harness/product';

const product = sharedProduct();
const office = backOffice(() => product);
const QUEUE = '/admin/transactions/reports';

const report = (by, { id }, body: object = { reason: 'NotMine' }) =>
  by.post(`/transactions/${id}/report`, body);
const resolve = ({ id }, outcome, by = product.officer) =>
  by.post(`${QUEUE}/${id}/resolve`, { outcome, answer: 'We looked into it' });
const locksOf = ({ id }) =>
  product.support.all('/admin/wallets/restrictions', { customerId: id, isActive: 'true' });
const isSignedOut = (session) => eventually(() => session.get('/wallets').expect(401), 5_000);

describe('a report', () => {
  it('is made once by the sender, moves no money, and stays hidden from the receiver', async () => {
    const [sender, receiver] = await pairOf(product);
    const feeds = [sender, receiver].map((each) => FeedReader.fromNow(each, '/events'));
    const payment = await bodyOf(sender.pay(receiver, '30'), 201);
    const refused = await bodyOf(sender.pay(receiver, '999'), 422);
    const [deposit] = await sender.all('/transactions', { type: 'Deposit' });

    expect([
      await answerOf(report(receiver, payment)),
      await answerOf(report(await product.customer(), payment)),
      await answerOf(report(sender, deposit)),
      await answerOf(report(sender, { id: refused.transactionId })),
      await answerOf(report(sender, payment, { reason: 'Other' })),
    ]).toEqual([
      '409 not_reportable',
      '404 not_found',
      '409 not_reportable',
      '409 not_reportable',
      '400 reason',
    ]);
    const tries = await times(5, () =>
      report(sender, payment, { reason: 'scam', description: '<b>No tickets</b>' }),
    );

    expect(tally(tries)).toEqual({ 201: 1, '409 already_reported': 4 });
    const made = await bodyOf(sender.get(`/transactions/${payment.id}/report`));
    expect(made).toEqual({
      id: AN_ID,
      transactionId: payment.id,
      customerNumber: sender.customerNumber,
      amount: '30.00',
      currency: 'USD',
      reason: 'Scam',
      description: '<b>No tickets</b>',
      status: 'Open',
      outcome: null,
      answer: null,
      createdAt: A_TIME,
      resolvedAt: null,
    });
    expect([await sender.balance(), await receiver.balance()]).toEqual(['70.00', '30.00']);
    await receiver.get(`/transactions/${payment.id}/report`).expect(404);
    await feeds[0].until('report.opened', made);
    expect((await feeds[1].read()).filter(({ type }) => type.startsWith('report.'))).toEqual([]);
    expect((await bodyOf(sender.get('/customers/me/export'))).reports).toEqual([made]);
  });

  it("waits in a queue, oldest first, with its payment and its sender's addresses", async () => {
    const [sender, receiver] = await pairOf(product);
    const from = (address) => bodyOf(sender.pay(receiver, '1').set('X-Forwarded-For', address), 201);
    const payments = [await from('203.0.113.1'), await from('203.0.113.1'), await from('198.51.100.9')];
    const first = await bodyOf(report(sender, payments[2]).set('X-Forwarded-For', '203.0.113.1'), 201);
    const second = await bodyOf(report(sender, payments[0]), 201);

    expect(idsOf(await product.support.all(QUEUE, { limit: 1 })).slice(-2)).toEqual([first.id, second.id]);
    expect(await bodyOf(product.support.get(`${QUEUE}/${first.id}`))).toEqual({
      ...first,
      ipAddress: '203.0.113.1',
      resolvedBy: null,
      refundId: null,
      transaction: await office.transaction(payments[2]),
      recentAddresses: [
        {
          ipAddress: '198.51.100.9',
          payments: 1,
          firstAt: payments[2].createdAt,
          lastAt: payments[2].createdAt,
        },
        {
          ipAddress: '203.0.113.1',
          payments: 2,
          firstAt: payments[0].createdAt,
          lastAt: payments[1].createdAt,
        },
      ],
    });
    await eventually(async () =>
      expect(total(await readMetrics(product), 'wallet_oldest_report_age_seconds')).toBeGreaterThan(0),
    );

    await resolve(first, 'Declined').expect(200);
    expect(idsOf(await product.support.all(QUEUE))).not.toContain(first.id);
    expect(idsOf(await product.support.all(QUEUE, { customerNumber: sender.customerNumber }))).toEqual([
      first.id,
      second.id,
    ]);
  });

  it('is Refunded only once money has gone back, by nobody whose money it is, and the first answer stands', async () => {
    const sender = await product.customer({ funds: '100' });
    const receiver = await product.customer({ roles: ['wf-officer'] });
    await office.adjust(sender, '1').expect(201);
    const made = [];
    for (const amount of ['10', '20', '30'])
      made.push(await bodyOf(report(sender, await bodyOf(sender.pay(receiver, amount), 201)), 201));
    await office.reverse(await bodyOf(office.adjust(sender, '5'), 201)).expect(201);

    expect(await answerOf(resolve(made[0], 'Refunded'))).toBe('409 not_refunded');
    expect(await answerOf(resolve(made[0], 'Declined', receiver))).toBe('403 own_account');
    const reversal = await bodyOf(office.reverse({ id: made[0].transactionId }), 201);
    expect(await answerOf(resolve(made[1], 'Refunded'))).toBe('409 not_refunded');
    const credit = await bodyOf(office.adjust(sender, '20'), 201);

    expect(await bodyOf(resolve(made[0], 'Refunded'))).toMatchObject({
      refundId: reversal.id,
      resolvedBy: identityOf(product.officer),
    });
    expect(await bodyOf(resolve(made[1], 'Refunded'))).toMatchObject({ refundId: credit.id });
    expect(await answerOf(resolve(made[2], 'Refunded'))).toBe('409 not_refunded');
    expect([
      await answerOf(resolve(made[0], 'Refunded')),
      await answerOf(resolve(made[0], 'Declined')),
    ]).toEqual(['200', '409 already_resolved']);
    expect(await bodyOf(sender.get(`/transactions/${made[0].transactionId}/report`))).toEqual({
      ...made[0],
      status: 'Resolved',
      outcome: 'Refunded',
      answer: 'We looked into it',
      resolvedAt: A_TIME,
    });
    expect(await office.trail('transactions', made[0].transactionId)).toEqual(
      expect.arrayContaining([
        expect.objectContaining({
          action: 'transaction.resolve_report',
          after: { outcome: 'Refunded', refundId: reversal.id },
        }),
      ]),
    );
  });

  it('holds an unclaimed withdrawal, and the closing of the account, until it is answered', async () => {
    const [customer, adapter] = [
      await product.customer({ funds: '10' }),
      await product.service('payments-client'),
    ];
    const [stolen, mistaken] = [
      await bodyOf(customer.withdraw('4'), 202),
      await bodyOf(customer.withdraw('6'), 202),
    ];
    const made = [await bodyOf(report(customer, stolen), 201), await bodyOf(report(customer, mistaken), 201)];

    expect(await answerOf(payoutStep(adapter, 'claim', stolen))).toBe('409 payment_reported');
    await resolve(made[1], 'Declined').expect(200);
    await payoutStep(adapter, 'claim', mistaken).expect(200);
    await payoutStep(adapter, 'settle', mistaken).expect(200);
    await payoutStep(product.officer, 'fail', stolen).expect(200);
    expect(await fundsOf(customer)).toEqual(['4.00', '4.00']);
    await office.withdraw(customer, '4').expect(201);

    expect(await answerOf(customer.post('/customers/me/close'))).toBe('409 open_work');
    await resolve(made[0], 'Refunded').expect(200);
    await customer.post('/customers/me/close').expect(200);
  });
});

describe('a lock', () => {
  it("ends every session and stops all money, once however often it is asked for, until another's hand lifts it", async () => {
    const owner = await product.customer({ funds: '100', roles: ['wf-officer'] });
    const [thief, friend, adapter] = [
      await product.signIn(owner),
      await product.customer(),
      await product.service('payments-client'),
    ];
    const payout = await bodyOf(thief.withdraw('60'), 202);

    await owner.post('/customers/me/lock').expect(204);

    await Promise.all([owner, thief].map(isSignedOut));
    await product.anonymous
      .post('/auth/login', { refresh_token: thief.refreshToken, grant_type: 'refresh_token' })
      .expect(400, /invalid_grant/);
    expect(await answerOf(payoutStep(adapter, 'claim', payout))).toBe('409 wallet_frozen');
    const again = await product.signIn(owner);
    expect(await answerOf(again.pay(friend, '1'))).toBe('422 wallet_frozen');
    expect(await answerOf(office.lift((await locksOf(owner))[0], again))).toBe('403 own_account');
    await again.post('/customers/me/lock').expect(204);
    const locks = await locksOf(owner);
    expect(locks).toEqual([
      expect.objectContaining({ walletId: null, createdBy: identityOf(owner), isOwnLock: true }),
    ]);
    expect((await office.trail('customers', owner.id)).map(({ action }) => action)).toEqual([
      'customer.lock',
      'customer.lock',
    ]);

    const isPasswordNew = async () =>
      (await bodyOf(product.support.get(`/admin/customers/${owner.id}/password`))).changedAt >
      locks[0].createdAt;
    expect(await isPasswordNew()).toBe(false);
    owner.password = 'another password for tests';
    await product.keycloak.call('PUT', `/users/${identityOf(owner)}/reset-password`, {
      type: 'password',
      value: owner.password,
      temporary: false,
    });
    expect(await isPasswordNew()).toBe(true);
    await office.lift(locks[0]).expect(200);
    await (await product.signIn(owner)).pay(friend, '1').expect(201);
  });
});

describe('signing out everywhere', () => {
  it('is refused for a login outside the group of customers, whose lock still restricts', async () => {
    const [record, stray] = [await product.customer(), await product.userWith(['wf-customer'])];
    await product.sql('update customer.customers set identity_id = $1 where id = $2', [
      identityOf(stray),
      record.id,
    ]);
    await product.sql('update wallet.owners set identity_id = $1 where customer_id = $2', [
      identityOf(stray),
      record.id,
    ]);

    await stray.post('/customers/me/lock').expect(204);

    expect(await locksOf(record)).toHaveLength(1);
    expect(await answerOf(product.officer.post(`/admin/customers/${record.id}/sign-out`))).toBe(
      '409 login_not_managed',
    );
  });

  it('ends the sessions of that customer alone, at their wish or an officer’s, and restricts nothing', async () => {
    const [customer, other] = [await product.customer({ roles: ['wf-officer'] }), await product.customer()];
    const second = await product.signIn(customer);
    expect(await answerOf(customer.post(`/admin/customers/${customer.id}/sign-out`))).toBe('403 own_account');

    await customer.post('/customers/me/sign-out').expect(204);
    await Promise.all([customer, second].map(isSignedOut));
    await other.get('/wallets').expect(200);
    await product.officer.post(`/admin/customers/${other.id}/sign-out`, { reason: 'Lost phone' }).expect(204);

    await isSignedOut(other);
    expect(await locksOf(customer)).toEqual([]);
    expect(await office.trail('customers', other.id)).toEqual([
      expect.objectContaining({ action: 'customer.sign-out', reason: 'Lost phone' }),
    ]);
  });
});

describe('the choice of notices', () => {
  it('is all on at first, is taken at registration, and changes one at a time', async () => {
    const registered = await bodyOf(
      product.anonymous.post('/auth/register', newPerson({ notices: { requests: false } })),
      201,
    );
    const customer = await product.signIn({ ...registered, password: PASSWORD });

    expect(await bodyOf(customer.patch('/customers/me', { notices: { moneyIn: false } }))).toMatchObject({
      notices: { moneyIn: false, moneyOut: true, requests: false },
      version: registered.version,
    });
    expect(await answerOf(customer.patch('/customers/me', { notices: { withdrawal: false } }))).toMatch(
      /^400 notices/,
    );
  });
});
