import { randomUUID } from 'node:crypto';
import { sharedProduct, tally, times } from '../harness';
import { A_TIME, AN_ID, answerOf, backOffice, bodyOf, fundsOf, pairOf, REASON } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

describe('wallets', () => {
  it('are opened once per offered currency, also in parallel', async () => {
    const customer = await product.customer();

    const answers = await times(10, () => customer.post('/wallets', { currency: ' eur ' }));

    expect(tally(answers)).toEqual({ 201: 1, '409 wallet_exists': 9 });
    const { body, headers } = answers.find(({ status }) => status === 201);
    expect(body).toEqual({
      id: AN_ID,
      customerId: customer.id,
      currency: 'EUR',
      balance: '0.00',
      availableBalance: '0.00',
      status: 'Active',
      createdAt: A_TIME,
    });
    expect(await bodyOf(customer.get(`~${headers.location}`))).toEqual(body);
    expect(await bodyOf(product.support.get(`/admin/wallets/${body.id.toUpperCase()}`))).toEqual(body);
    for (const currency of ['GBP', 'XXX', 'US'])
      expect(await answerOf(customer.post('/wallets', { currency }))).toBe('400 currency');
  });

  it('are found by staff by customer, currency and status', async () => {
    const customer = await product.customer({ currency: 'EUR' });
    await bodyOf(office.setWallet('freeze', customer));
    const find = async (query) =>
      (await product.support.all('/admin/wallets', { customerId: customer.id, ...query })).map(
        (w) => w.currency,
      );

    expect(await find({})).toEqual(['EUR', 'USD']);
    expect(await find({ currency: 'eur' })).toEqual(['EUR']);
    expect(await find({ status: 'FROZEN' })).toEqual(['USD']);
    expect(await find({ status: 'Closed' })).toEqual([]);
  });

  it('let no money in or out while frozen', async () => {
    const [owner, other] = await times(2, () => product.customer({ funds: '10' }));
    const moves = () =>
      Promise.all(
        [
          owner.pay(other, '1'),
          other.pay(owner, '2'),
          product.deposit(owner, '4'),
          office.withdraw(owner, '8'),
        ].map(answerOf),
      );

    for (const action of ['freeze', 'freeze'] as const)
      expect((await bodyOf(office.setWallet(action, owner))).status).toBe('Frozen');
    expect(await moves()).toEqual([
      '422 wallet_frozen',
      '422 receiver_unavailable',
      '422 wallet_frozen',
      '422 wallet_frozen',
    ]);
    expect([await owner.balance(), await other.balance()]).toEqual(['10.00', '10.00']);

    for (const action of ['unfreeze', 'unfreeze'] as const)
      expect((await bodyOf(office.setWallet(action, owner))).status).toBe('Active');
    expect(await moves()).toEqual(['201', '201', '201', '201']);
    expect([await owner.balance(), await other.balance()]).toEqual(['7.00', '9.00']);
  });

  it('close only with no money and no hold, and then for good', async () => {
    const [owner, other] = await pairOf(product, '5');
    expect(await answerOf(office.setWallet('close', owner))).toBe('409 balance_not_zero');
    const held = await office.inReview(owner, other, '5');
    expect(await fundsOf(owner)).toEqual(['5.00', '0.00']);
    expect(await answerOf(office.setWallet('close', owner))).toBe('409 balance_not_zero');
    await office.act('approve', held).expect(200);

    for (const action of ['close', 'close'] as const)
      expect((await bodyOf(office.setWallet(action, owner))).status).toBe('Closed');

    for (const action of ['freeze', 'unfreeze'] as const)
      expect(await answerOf(office.setWallet(action, owner))).toBe('409 wallet_closed');
    expect(await answerOf(owner.pay(other, '1'))).toBe('422 wallet_closed');
  });

  it.each(['freeze', 'unfreeze', 'close'])('need a reason and a wallet to %s', async (action) => {
    const path = `/admin/wallets/${randomUUID()}/${action}`;

    expect(await answerOf(product.officer.post(path, { reason: ' ' }))).toBe('400 reason');
    expect(await answerOf(product.officer.post(path, REASON))).toBe('404 not_found');
  });
});
