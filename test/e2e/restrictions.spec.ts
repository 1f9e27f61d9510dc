import { randomUUID } from 'node:crypto';
import { sharedProduct } from '../harness';
import { A_TIME, AN_ID, answerOf, backOffice, bodyOf, pairOf, REASON } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

afterAll(() =>
  product.officer.get('/admin/wallets/reconciliation').expect(200, { balanced: true, problems: [] }),
);

const statusOf = async (customer, currency = 'USD') => (await customer.wallet(currency)).status;
const reasonsOf = async (query) =>
  (await product.support.all('/admin/wallets/restrictions', query)).map(({ reason }) => reason);

describe('a restriction', () => {
  it('on a customer covers the wallets that they open later', async () => {
    const [payer, suspect] = await pairOf(product, '100', 'JPY');
    const { body: restriction, headers } = await office.restrict({ customerId: suspect.id }).expect(201);

    expect((await bodyOf(suspect.post('/wallets', { currency: 'EUR' }), 201)).status).toBe('Frozen');

    expect(await answerOf(product.deposit(suspect, '1', { currency: 'EUR' }))).toBe('422 wallet_frozen');
    expect(await answerOf(office.withdraw(suspect, '1', { currency: 'EUR' }))).toBe('422 wallet_frozen');
    expect(await answerOf(suspect.pay(payer, '1', { currency: 'EUR' }))).toBe('422 wallet_frozen');
    expect(await answerOf(payer.pay(suspect, '1', { currency: 'JPY' }))).toBe('422 receiver_unavailable');
    await product.support.get(`~${headers.location}`).expect(200, restriction);
    const lifted = await bodyOf(office.lift(restriction));
    expect(lifted).toEqual({
      ...restriction,
      isActive: false,
      liftedBy: AN_ID,
      liftedAt: A_TIME,
      liftReason: REASON.reason,
    });
    await office.lift(restriction, product.admin).expect(200, lifted);
    expect((await suspect.all('/wallets')).map(({ status }) => status)).toEqual(Array(3).fill('Active'));
    expect(await office.trail('wallets', suspect.id)).toMatchObject([
      { action: 'restriction.create', after: restriction },
      { action: 'restriction.lift', after: lifted },
    ]);
  });

  it('is lifted alone, and unfreezing lifts only freezes', async () => {
    const customer = await product.customer({ currency: 'EUR' });
    const { id: walletId } = await customer.wallet();
    const court = await bodyOf(office.restrict({ walletId, reason: 'Court order' }), 201);
    for (const reason of ['Phone stolen', 'Card stolen'])
      await product.officer.post(`/admin/wallets/${walletId}/freeze`, { reason }).expect(200);
    const everywhere = await bodyOf(office.restrict({ customerId: customer.id, reason: 'Sanctions' }), 201);
    const [, card] = await product.support.all('/admin/wallets/restrictions', { walletId });

    await office.lift(card).expect(200);
    await office.lift(everywhere).expect(200);
    expect(await reasonsOf({ walletId, isActive: true })).toEqual(['Phone stolen', 'Court order']);
    expect((await bodyOf(office.setWallet('unfreeze', customer))).status).toBe('Frozen');
    expect([
      await reasonsOf({ customerId: customer.id, isActive: true }),
      await statusOf(customer, 'EUR'),
    ]).toEqual([['Court order'], 'Active']);
    await office.lift(court).expect(200);

    expect(await statusOf(customer)).toBe('Active');
    expect(await reasonsOf({ walletId: (await customer.wallet('EUR')).id })).toEqual(['Sanctions']);
  });

  it('outlasts closing and reopening, which a closed customer cannot have', async () => {
    const customer = await product.customer();
    const { id: walletId } = await customer.wallet();
    await bodyOf(office.setWallet('close', customer));
    expect(await answerOf(office.restrict({ walletId }))).toBe('409 wallet_closed');
    await office.restrict({ customerId: customer.id }).expect(201);

    expect(await statusOf(customer)).toBe('Closed');
    expect((await bodyOf(office.setWallet('reopen', customer))).status).toBe('Frozen');

    expect((await office.trail('wallets', walletId)).at(-1)).toMatchObject({
      action: 'wallet.reopen',
      ...REASON,
    });
    await product.admin.post(`/admin/customers/${customer.id}/close`).expect(200);
    expect(await answerOf(product.officer.post(`/admin/wallets/${walletId}/reopen`, REASON))).toBe(
      '409 customer_closed',
    );
  });

  it('names one thing that exists, and is not lifted by the staff whom it is on', async () => {
    const self = await product.customer({ roles: ['wf-officer'] });
    const id = randomUUID();

    for (const fields of [{}, { customerId: self.id, walletId: id }])
      expect(await answerOf(office.restrict(fields))).toBe('400 customerId');
    for (const request of [
      office.restrict({ customerId: id }),
      office.restrict({ walletId: id }),
      office.lift({ id }),
    ])
      expect(await answerOf(request)).toBe('404 not_found');
    expect(
      await answerOf(office.lift(await bodyOf(office.restrict({ customerId: self.id }), 201), self)),
    ).toBe('403 own_account');
    await bodyOf(office.setWallet('close', self));
    expect(await answerOf(office.setWallet('reopen', self, self))).toBe('403 own_account');
  });

  it('cannot be probed for by a sender who lacks the money', async () => {
    const [prober, frozen] = await pairOf(product, '');
    await bodyOf(office.setWallet('freeze', frozen));

    expect(await answerOf(prober.pay(frozen, '1'))).toBe('422 insufficient_funds');
  });
});
