import { randomUUID } from 'node:crypto';
import { sharedProduct } from '../harness';
import { answerOf, backOffice, bodyOf, idsOf, NOBODY, pairOf } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

describe('a search by id', () => {
  it('finds a customer, a wallet or a transaction in its own list, and nothing in the others', async () => {
    const customer = await product.customer();
    const deposit = await bodyOf(product.deposit(customer, '1'), 201);
    const ids = [customer.id, (await customer.wallet()).id, deposit.id];
    const { support, admin } = product;

    for (const [by, path, found] of [
      [support, '/customers', ids[0]],
      [admin, '/admin/customers', ids[0]],
      [support, '/admin/wallets', ids[1]],
      [support, '/admin/transactions', ids[2]],
    ] as const) {
      for (const id of ids)
        expect(idsOf(await by.all(path, { id: id.toUpperCase() }))).toEqual(id === found ? [id] : []);
      expect(await answerOf(by.get(`${path}?id=12`))).toBe('400 id');
    }
  });
});

describe('a search of transactions', () => {
  it('finds a reference in either case, and an id as the console shortens it', async () => {
    const [customer, tail] = [await product.customer(), randomUUID()];
    const deposit = (reference: string) => bodyOf(product.deposit(customer, '1', { reference }), 201);
    const [upper, lower] = [await deposit(`REF-I-${tail}`), await deposit(`ref-i-${tail}`)];
    const found = async (query: object) => idsOf(await product.support.all('/admin/transactions', query));

    expect(await found({ reference: `Ref-I-${tail}` })).toEqual([lower.id, upper.id]);
    for (const dots of ['…', '...']) {
      const shortId = `${upper.id.slice(0, 8)}${dots}${upper.id.slice(-8)}`.toUpperCase();
      expect(await found({ shortId })).toEqual([upper.id]);
    }
    expect(await answerOf(product.support.get('/admin/transactions?shortId=9f2e6a71'))).toBe('400 shortId');
  });

  it("names the operator's account that a reversal moves money to", async () => {
    const [sender, receiver] = await pairOf(product);
    const originals = [product.deposit(sender, '1'), office.adjust(sender, '1'), sender.pay(receiver, '1')];
    const accounts = [];
    for (const sent of originals)
      accounts.push((await bodyOf(office.reverse(await bodyOf(sent, 201)), 201)).account);
    expect(accounts).toEqual(['Settlement', 'Adjustments', null]);
  });
});

describe("a transaction's legs", () => {
  const legsOf = ({ id }) => bodyOf(product.support.get('/admin/wallets/legs').query({ transactionId: id }));
  const inAccount = (account, amount) => ({
    walletId: null,
    customerId: null,
    account,
    currency: 'USD',
    amount,
  });
  const inWallet = async (owner, amount) => ({
    ...inAccount(null, amount),
    walletId: (await owner.wallet()).id,
    customerId: owner.id,
  });

  it('are held with their fee during a review, and posted by its approval', async () => {
    const [sender, receiver] = await pairOf(product);
    await office.setFee('Transfer', { fixed: '0.25' }).expect(200);
    const transfer = await office.inReview(sender, receiver, '10');
    const items = [
      await inWallet(sender, '-10.00'),
      await inWallet(receiver, '10.00'),
      await inWallet(sender, '-0.25'),
      inAccount('Fees', '0.25'),
    ];

    expect(await legsOf(transfer)).toEqual({ state: 'Held', items });
    await office.act('approve', transfer).expect(200);
    expect(await legsOf(transfer)).toEqual({ state: 'Posted', items });
  });

  it('show where a deposit went: to a wallet, or to Suspense', async () => {
    const customer = await product.customer();
    const deposit = (to) => bodyOf(product.deposit(to, '3', { onRefusal: 'Suspense' }), 201);
    const paidIn = inAccount('Settlement', '-3.00');

    const plain = await bodyOf(product.deposit(customer, '3'), 201);
    await bodyOf(office.setWallet('freeze', customer));

    expect((await legsOf(plain)).items).toEqual([paidIn, await inWallet(customer, '3.00')]);
    for (const to of [customer, NOBODY])
      expect((await legsOf(await deposit(to))).items).toEqual([paidIn, inAccount('Suspense', '3.00')]);
  });

  it('are none where nothing moved', async () => {
    const [sender, receiver] = await pairOf(product);
    const refused = await bodyOf(sender.pay(receiver, '101'), 422);
    const rejected = await office.inReview(sender, receiver, '1');
    await office.act('reject', rejected).expect(200);

    expect(await legsOf({ id: refused.transactionId })).toEqual({ state: 'Refused', items: [] });
    expect(await legsOf(rejected)).toEqual({ state: 'Released', items: [] });
    expect(await legsOf({ id: randomUUID() })).toEqual({ state: null, items: [] });
    expect(await answerOf(product.support.get('/admin/wallets/legs'))).toBe('400 transactionId');
  });
});

describe('a customer', () => {
  it('can read which currencies are offered, and that withdrawals are on', async () => {
    const customer = await product.customer();

    const { items } = await bodyOf(customer.get('/wallets/currencies'));

    expect(items[0]).toBe((await customer.wallet()).currency);
    for (const currency of items.slice(1)) await customer.post('/wallets', { currency }).expect(201);
    expect(items).toContain('EUR');
    await customer.get('/transactions/options').expect(200, { canWithdraw: true });
  });
});
