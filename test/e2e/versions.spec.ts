import { sharedProduct, tally, times } from '../harness';
import { namedCustomer, ownDetails } from '../harness/accounts';
import { answerOf, backOffice, bodyOf, idsOf, pairOf, REASON } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

const STALE = '409 changed_meanwhile';

describe('a change that was made from an old version', () => {
  it('does not verify a name that the officer has not seen', async () => {
    const customer = await product.customer();
    const verify = ({ version }) =>
      product.officer.put(`/customers/${customer.id}/kyc`, { kycStatus: 'IdentityVerified', version });
    const seen = await bodyOf(product.officer.get(`/customers/${customer.id}`));
    const renamed = await bodyOf(
      customer.patch('/customers/me', { lastName: 'Other', version: seen.version }),
    );

    expect(await answerOf(verify(seen))).toBe(STALE);

    expect(
      await answerOf(customer.patch('/customers/me', { lastName: 'Third', version: seen.version })),
    ).toBe(STALE);
    expect(await bodyOf(verify(renamed))).toMatchObject({ lastName: 'Other', kycStatus: 'IdentityVerified' });
  });

  it('is refused for a rule, for all but one of those who race', async () => {
    const { id, version } = await office.rule({
      kind: 'Velocity',
      windowSeconds: 60,
      maxCount: 1000,
      currency: 'TRY',
    });

    const answers = await times(6, (index) => office.changeRule(id, { maxCount: 2000 + index, version }));

    expect(tally(answers)).toEqual({ 200: 1, [STALE]: 5 });
    await product.support.get(`/admin/fraud/rules/${id}`).expect(200, answers.find(({ ok }) => ok).body);
  });

  it('is refused for a fee, also for one that was added or removed meanwhile', async () => {
    const set = (fixed, version) => office.setFee('Transfer', { fixed, version }, 'TRY');
    const remove = ({ version }) =>
      product.admin.send('delete', `/admin/transactions/fees/Transfer/TRY?version=${version}`);
    const first = await bodyOf(set('1', 0));
    expect(await answerOf(set('2', 0))).toBe(STALE);
    const second = await bodyOf(set('2', first.version));

    expect([await answerOf(set('3', first.version)), await answerOf(remove(first))]).toEqual([STALE, STALE]);

    await remove(second).expect(204);
    expect(await answerOf(set('3', second.version))).toBe(STALE);
    await set('4', 0).expect(200);
    expect(await answerOf(set('5', first.version))).toBe(STALE);
  });

  it('is refused for a webhook', async () => {
    const { id, version } = await bodyOf(
      product.admin.post('/admin/webhooks', { url: 'http://127.0.0.1:9/', isActive: false }),
      201,
    );
    const describeAs = (description) =>
      product.admin.patch(`/admin/webhooks/${id}`, { description, version });

    await describeAs('First').expect(200);

    expect(await answerOf(describeAs('Second'))).toBe(STALE);
    await product.admin.send('delete', `/admin/webhooks/${id}`).expect(204);
  });
});

describe("a customer's earlier details", () => {
  it('are kept, found by a search, and in their export', async () => {
    const customer = await namedCustomer(product);
    const { firstName, lastName, phoneNumber } = customer;

    await customer.patch('/customers/me', ownDetails()).expect(200);
    await product.officer.put(`/customers/${customer.id}/kyc`, { kycStatus: 'IdentityVerified' }).expect(200);

    expect(await product.support.all(`/admin/customers/${customer.id}/history`)).toMatchObject([
      { changedFields: ['kycStatus'], kycStatus: 'Unverified' },
      { changedFields: ['firstName', 'lastName', 'phoneNumber'], firstName, lastName, phoneNumber },
    ]);
    expect(idsOf(await product.admin.all('/admin/customers', { q: lastName }))).toEqual([customer.id]);
    const { earlierDetails } = await bodyOf(customer.get('/customers/me/export'));
    expect(earlierDetails.map((each) => [each.lastName === lastName, 'changedBy' in each])).toEqual([
      [false, false],
      [true, false],
    ]);
  });

  it('cannot be changed by them while they are restricted', async () => {
    const customer = await namedCustomer(product);
    const restriction = await bodyOf(office.restrict({ customerId: customer.id, ...REASON }), 201);

    expect(await answerOf(customer.patch('/customers/me', ownDetails()))).toBe('409 customer_restricted');

    expect((await bodyOf(customer.get('/customers/me'))).lastName).toBe(customer.lastName);
    await office.lift(restriction).expect(200);
    await customer.patch('/customers/me', ownDetails()).expect(200);
  });
});

describe('a partial reversal', () => {
  it('that two officers ask for on the same facts is made once, and its repeat is a replay', async () => {
    const [sender, receiver] = await pairOf(product);
    const { id } = await bodyOf(sender.pay(receiver, '100'), 201);
    const refund = (by) =>
      by
        .post(`/admin/transactions/${id}/reverse`, {
          amount: '30',
          reversedAmount: '0.00',
          reason: 'Asked for',
        })
        .set('Idempotency-Key', id);
    const both = async () =>
      (await Promise.all([product.officer, product.admin].map((by) => answerOf(refund(by))))).sort();

    expect([await both(), await both()]).toEqual([
      ['201', '409 changed_meanwhile'],
      ['201', '409 changed_meanwhile'],
    ]);
    expect(await sender.balance()).toBe('30.00');
  });
});
