import { randomUUID } from 'node:crypto';
import { sharedProduct, times } from '../harness';
import { answerOf, backOffice, bodyOf, entriesOf, pairOf } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

/** A problem, less what differs between any two. */
const gistOf = (problem) => ({ ...problem, requestId: undefined, transactionId: undefined });

describe('a customer', () => {
  it("gets the same 404 for somebody else's object as for a missing one", async () => {
    const [[owner, stranger], recordless] = await Promise.all([
      pairOf(product),
      product.userWith(['wf-customer']),
    ]);
    const [wallet, [deposit]] = [await owner.wallet(), await owner.all('/transactions')];

    for (const [path, id] of [
      ['/customers/:id', owner.id],
      ['/wallets/:id', wallet.id],
      ['/wallets/:id/entries', wallet.id],
      ['/wallets/:id/entries?format=csv', wallet.id],
      ['/transactions/:id', deposit.id],
    ]) {
      await owner.get(path.replace(':id', id)).expect(200);
      const missing = await bodyOf(stranger.get(path.replace(':id', randomUUID())), 404);
      for (const caller of [stranger, recordless])
        expect(gistOf(await bodyOf(caller.get(path.replace(':id', id)), 404))).toEqual(gistOf(missing));
    }
    for (const list of ['/wallets', '/transactions']) expect(await recordless.all(list)).toEqual([]);
    expect(await answerOf(stranger.get(`/wallets?customerId=${owner.id}`))).toBe('400 customerId');
    await product.support.get(`/customers/${owner.id}`).expect(200);
  });

  it("never learns which rule fired or an officer's reason, which staff do", async () => {
    const [sender, receiver] = await pairOf(product);
    const held = await office.inReview(sender, receiver, '1');
    const rejected = await bodyOf(office.act('reject', held));
    const rule = await office.rule({ kind: 'RiskyHour', startHour: 0, endHour: 23, description: 'Secret' });

    const refusal = await bodyOf(sender.pay(receiver, '1'), 422);

    expect((await office.transaction({ id: refusal.transactionId })).ruleId).toBe(rule.id);
    const seen = JSON.stringify([held, refusal, await sender.all('/transactions'), await entriesOf(sender)]);
    for (const secret of [rule.id, rule.kind, rule.description, rejected.ruleId, rejected.reason, 'ruleId'])
      expect(seen).not.toContain(secret);
  });

  it('never learns why a receiver cannot receive, which staff do', async () => {
    const sender = await product.customer({ funds: '10' });
    await sender.post('/wallets', { currency: 'EUR' }).expect(201);
    await product.deposit(sender, '10', { currency: 'EUR' }).expect(201);
    const [frozen, closed, lacking] = await times(3, () => product.customer());
    await bodyOf(office.setWallet('freeze', frozen));
    await bodyOf(office.setWallet('close', closed));

    const refusals = [
      await bodyOf(sender.pay(frozen, '1'), 422),
      await bodyOf(sender.pay(closed, '1'), 422),
      await bodyOf(sender.pay(lacking, '1', { currency: 'EUR' }), 422),
    ];

    expect(refusals.map(gistOf)).toEqual(
      Array(3).fill({ ...gistOf(refusals[0]), code: 'receiver_unavailable' }),
    );
    expect(JSON.stringify(await sender.all('/transactions'))).not.toContain('wallet_');
    const forStaff = await Promise.all(refusals.map(({ transactionId: id }) => office.transaction({ id })));
    expect(forStaff.map((each) => each.failureCause)).toEqual([
      'wallet_frozen',
      'wallet_closed',
      'wallet_not_found',
    ]);
  });

  it("does not learn of somebody else's frozen wallet from a reversal that failed", async () => {
    const [sender, receiver] = await pairOf(product);
    const transfer = await bodyOf(sender.pay(receiver, '1'), 201);
    await bodyOf(office.setWallet('freeze', sender));

    const { transactionId: id } = await bodyOf(office.act('reverse', transfer), 422);

    await receiver.get(`/transactions/${id}`).expect(404);
    expect((await office.transaction({ id })).failureCause).toBe('wallet_frozen');
  });
});

describe('staff who are also customers', () => {
  it('must leave what is their own to a colleague, and may act for others', async () => {
    const [self, other] = await Promise.all([
      product.customer({ funds: '100', roles: ['wf-admin'] }),
      product.customer({ funds: '100' }),
    ]);
    const pay = (type, { customerNumber }) =>
      self.post(`/admin/transactions/${type}`, {
        customerNumber,
        amount: '1',
        currency: 'USD',
        reference: randomUUID(),
      });
    const verify = ({ id }) => self.put(`/customers/${id}/kyc`, { kycStatus: 'Enterprise' });
    const [sent, received] = [
      await bodyOf(self.pay(other, '1'), 201),
      await bodyOf(other.pay(self, '1'), 201),
    ];
    const [heldOut, heldIn] = [
      await office.inReview(self, other, '2'),
      await office.inReview(other, self, '2'),
    ];

    const attempts = [
      pay('deposits', self),
      pay('withdrawals', self),
      verify(self),
      ...[sent, received].map((each) => office.act('reverse', each, self)),
      ...[heldOut, heldIn].flatMap((each) => [
        office.act('approve', each, self),
        office.act('reject', each, self),
      ]),
    ];
    expect(await Promise.all(attempts.map(answerOf))).toEqual(Array(9).fill('403 own_account'));
    await bodyOf(office.setWallet('freeze', self));
    expect(await answerOf(office.setWallet('unfreeze', self, self))).toBe('403 own_account');

    expect(await self.wallet()).toMatchObject({
      status: 'Frozen',
      balance: '100.00',
      availableBalance: '98.00',
    });
    expect((await bodyOf(self.get('/customers/me'))).kycStatus).toBe('Unverified');
    await bodyOf(office.setWallet('unfreeze', self));
    for (const held of [heldOut, heldIn]) await office.act('approve', held).expect(200);
    await office.act('reverse', sent).expect(201);
    await office.act('reverse', await bodyOf(pay('deposits', other), 201), self).expect(201);
    await verify(other).expect(200);
    for (const action of ['freeze', 'unfreeze'] as const) await bodyOf(office.setWallet(action, other, self));
  });
});
