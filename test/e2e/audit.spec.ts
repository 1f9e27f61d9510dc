import { randomUUID } from 'node:crypto';
import { type Client, sharedProduct } from '../harness';
import { A_TIME, AN_ID, answerOf, backOffice, bodyOf, fundsOf, pairOf, REASON } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

const SCHEMAS = ['customer', 'wallet', 'transaction', 'fraud', 'events', 'bank'];
const claimsOf = ({ token }: Client) => JSON.parse(Buffer.from(token.split('.')[1], 'base64url').toString());

describe('the audit trail', () => {
  it('says who did what, with which roles, from where, before and after, and why', async () => {
    const [customer, staff] = await Promise.all([
      product.customer(),
      product.userWith(['wf-officer', 'wf-support']),
    ]);
    const { id } = await customer.wallet();
    const { sub, preferred_username } = claimsOf(staff);

    const freeze = () =>
      staff.post(`/admin/wallets/${id}/freeze`, REASON).set('X-Forwarded-For', '203.0.113.50');
    const { headers } = await freeze().expect(200);

    const trail = await office.trail('wallets', id);
    expect(trail).toEqual([
      {
        id: AN_ID,
        action: 'wallet.freeze',
        subjectId: id,
        callerId: sub,
        callerName: preferred_username,
        roles: expect.any(Array),
        ipAddress: '203.0.113.50',
        requestId: headers['x-request-id'],
        before: { status: 'Active' },
        after: { status: 'Frozen' },
        ...REASON,
        createdAt: A_TIME,
      },
    ]);
    expect(trail[0].roles.toSorted()).toEqual(['wf-officer', 'wf-support']);
    expect(await product.admin.all('/admin/wallets/audit', { callerId: sub })).toEqual(trail);
    expect(
      await product.admin.all('/admin/wallets/audit', { callerName: preferred_username.toUpperCase() }),
    ).toEqual(trail);
    const nameOf = async (callerId: string) =>
      (await bodyOf(product.support.get('/admin/wallets/audit/caller').query({ callerId }))).name;
    expect([await nameOf(sub), await nameOf(`${sub}0`)]).toEqual([preferred_username, null]);
  });

  it('gives no name for a colleague who is a customer too, and may have it erased', async () => {
    const [customer, staff] = await Promise.all([
      product.customer(),
      product.userWith(['wf-officer', 'wf-customer']),
    ]);
    await office.restrict({ customerId: customer.id }, staff).expect(201);

    await product.support
      .get('/admin/wallets/audit/caller')
      .query({ callerId: claimsOf(staff).sub })
      .expect(200, { name: null });
  });

  it('has each change to a customer, a wallet and a rule, and no refused one', async () => {
    const customer = await product.customer({ funds: '1' });
    const wallet = await customer.wallet();
    const close = () =>
      product.admin
        .post(`/admin/customers/${customer.id}/close`, { reason: 'Left' })
        .set('X-Forwarded-For', '203.0.113.51');
    const { sub: callerId, preferred_username: callerName } = claimsOf(product.admin);
    const byAdmin = { callerId, callerName, roles: ['wf-admin'], ipAddress: '203.0.113.51' };
    await product.officer
      .put(`/customers/${customer.id}/kyc`, { kycStatus: 'Enterprise', ...REASON })
      .expect(200);
    for (const action of ['freeze', 'freeze', 'unfreeze', 'unfreeze'] as const)
      await bodyOf(office.setWallet(action, customer));
    await close().expect(409);
    await office.withdraw(customer, '1').expect(201);
    await close().expect(200);
    await close().expect(200);
    const rule = await office.rule({ kind: 'BlockedIp', ipAddress: '192.0.2.1' });
    const changed = await bodyOf(office.changeRule(rule.id, { action: 'Review' }));

    expect(await office.trail('customers', customer.id)).toMatchObject([
      {
        action: 'customer.kyc',
        before: { kycStatus: 'Unverified' },
        after: { kycStatus: 'Enterprise' },
        ...REASON,
      },
      { action: 'customer.close', ...byAdmin, after: { status: 'Closed' }, reason: 'Left' },
    ]);
    expect(await office.trail('wallets', wallet.id)).toMatchObject([
      { action: 'wallet.freeze' },
      { action: 'wallet.freeze', before: { status: 'Frozen' } },
      { action: 'wallet.unfreeze' },
      { action: 'wallet.close', ...byAdmin, reason: 'Left' },
    ]);
    expect(await office.trail('fraud', rule.id)).toMatchObject([
      { action: 'rule.create', before: null, after: rule },
      { action: 'rule.change', before: rule, after: changed },
    ]);
  });

  it('has each transaction that staff or a service made or decided, once', async () => {
    const [[sender, receiver], adapter] = await Promise.all([
      pairOf(product),
      product.service('payments-client'),
    ]);
    const payment = {
      customerNumber: sender.customerNumber,
      amount: '5.00',
      currency: 'USD',
      reference: randomUUID(),
    };
    const deposit = await bodyOf(adapter.post('/internal/transactions/deposits', payment), 201);
    await product.deposit(sender, '5', payment).expect(201);
    const withdrawal = await bodyOf(office.withdraw(sender, '1'), 201);
    const reversal = await bodyOf(office.act('reverse', withdrawal), 201);
    const approved = await bodyOf(office.act('approve', await office.inReview(sender, receiver, '1')));
    const rejected = await bodyOf(office.act('reject', await office.inReview(sender, receiver, '1')));

    const all = [deposit, withdrawal, reversal, approved, rejected];

    expect(await Promise.all(all.map(({ id }) => office.trail('transactions', id)))).toMatchObject([
      [
        {
          action: 'transaction.deposit',
          callerName: 'payments-client',
          roles: [],
          after: { amount: '5.00' },
        },
      ],
      [{ action: 'transaction.withdrawal', roles: ['wf-officer'] }],
      [{ action: 'transaction.reversal', after: { originalTransactionId: withdrawal.id }, ...REASON }],
      [
        {
          action: 'transaction.approve',
          before: { status: 'InReview' },
          after: { decision: 'Approved' },
          ...REASON,
        },
      ],
      [{ action: 'transaction.reject', after: { decision: 'Rejected' }, ...REASON }],
    ]);
  });

  it('has the outcome, in the name of whoever asked, where it is not what they asked for', async () => {
    const [sender, receiver] = await pairOf(product);
    const held = await office.inReview(sender, receiver, '1');
    await bodyOf(office.setWallet('freeze', receiver));
    const { transactionId: refused } = await bodyOf(product.deposit(receiver, '5'), 422);
    const diverted = await bodyOf(product.deposit(receiver, '5', { onRefusal: 'Suspense' }), 201);
    await office.act('approve', held, product.admin).expect(422);

    const [byOfficer, byAdmin] = [product.officer, product.admin].map((each) => ({
      callerId: claimsOf(each).sub,
    }));
    expect(
      await Promise.all([refused, diverted.id, held.id].map((id) => office.trail('transactions', id))),
    ).toMatchObject([
      [
        { action: 'transaction.deposit', ...byOfficer },
        {
          action: 'transaction.fail',
          ...byOfficer,
          after: { status: 'Failed', failureCode: 'wallet_frozen' },
        },
      ],
      [
        {},
        { action: 'transaction.complete', after: { status: 'Completed', suspenseReason: 'wallet_frozen' } },
      ],
      [{ action: 'transaction.approve' }, { action: 'transaction.fail', ...byAdmin }],
    ]);
  });

  it("has each export by staff, and not a customer's own", async () => {
    const [customer, staff] = await Promise.all([product.customer(), product.userWith(['wf-support'])]);
    const { id } = await customer.wallet();
    const by = { callerId: claimsOf(staff).sub };

    await customer.get(`/wallets/${id}/statement`).expect(200);
    await staff.get(`/admin/wallets/${id}/entries?format=csv&from=2026-01-01`).expect(200);
    await staff.get('/admin/wallets/accounts/Fees/statement?currency=eur').expect(200);
    await staff.get('/admin/transactions/export?reference=none').expect(200);

    expect(await office.trail('wallets', id)).toMatchObject([
      { action: 'wallet.export', ...by, after: { from: '2026-01-01T00:00:00.000Z' } },
    ]);
    expect((await product.admin.all('/admin/wallets/audit', by))[0]).toMatchObject({
      action: 'account.export',
      after: { account: 'Fees', currency: 'EUR' },
    });
    expect(await product.admin.all('/admin/transactions/audit', by)).toMatchObject([
      { action: 'transaction.export', after: { reference: 'none' } },
    ]);
  });

  it('is written with the change: where it cannot be, nothing changes', async () => {
    const [[sender, receiver], staff] = await Promise.all([pairOf(product), product.userWith(['wf-admin'])]);
    const held = await office.inReview(sender, receiver, '1');
    const rule = await office.rule({ kind: 'BlockedIp', ipAddress: '192.0.2.1' });
    const payment = {
      customerNumber: sender.customerNumber,
      amount: '5',
      currency: 'USD',
      reference: randomUUID(),
    };
    const triggers = SCHEMAS.map(
      (schema) => `create trigger no_room before insert on ${schema}.audit for each row
        when (new.caller_id = '${claimsOf(staff).sub}') execute function wallet.no_room();`,
    );
    await product.sql(`
      create function wallet.no_room() returns trigger language plpgsql as $$ begin raise disk_full; end $$;
      ${triggers.join('')}`);

    const attempts = [
      staff.put(`/customers/${sender.id}/kyc`, { kycStatus: 'Enterprise' }),
      office.setWallet('freeze', sender, staff),
      staff.post('/admin/transactions/deposits', payment),
      office.act('approve', held, staff),
      staff.patch(`/admin/fraud/rules/${rule.id}`, { action: 'Review' }),
      office.tryRule({ kind: 'BlockedIp', ipAddress: '192.0.2.2' }, staff),
    ];
    const answers = await Promise.all(attempts.map(answerOf)).finally(() =>
      product.sql('drop function wallet.no_room cascade'),
    );

    expect(answers).toEqual(Array(6).fill('503 service_unavailable'));
    expect((await bodyOf(sender.get('/customers/me'))).kycStatus).toBe('Unverified');
    expect([(await sender.wallet()).status, ...(await fundsOf(sender))]).toEqual([
      'Active',
      '100.00',
      '99.00',
    ]);
    expect(await sender.all('/transactions')).toMatchObject([{ status: 'InReview' }, { amount: '100.00' }]);
    expect((await bodyOf(staff.get('/admin/fraud/rules?limit=1'))).items).toEqual([rule]);
  });

  it.each(SCHEMAS)('of the %s module is append-only in the database', async (schema) => {
    for (const change of [
      `update ${schema}.audit set reason = ''`,
      `update ${schema}.audit set caller_name = caller_id, caller_id = ''`,
      `delete from ${schema}.audit`,
      `truncate ${schema}.audit`,
    ])
      await expect(product.sql(`begin; ${change}; rollback`)).rejects.toThrow('append-only');
  });

  it("lets a caller's name give way to nothing but their id", async () => {
    await product.deposit(await product.customer(), '1').expect(201);
    const rename = (name: string) =>
      product.sql(`begin; update transaction.audit set caller_name = ${name}; rollback`);

    await expect(rename("'somebody else'")).rejects.toThrow('append-only');
    await rename('caller_id');
  });
});
