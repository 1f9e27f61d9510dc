import { randomUUID } from 'node:crypto';
import { type Client, type Customer, sharedProduct, times } from '../harness';
import { answerOf, backOffice, bodyOf, idsOf, pairOf } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

const DAY_MS = 86_400_000;
const encode = (content) => Buffer.from(JSON.stringify(content)).toString('base64url');

let sender: Customer;
let receiver: Customer;
let walletId: string;
beforeAll(async () => {
  [sender, receiver] = await pairOf(product, '1000');
  walletId = (await sender.wallet()).id;
  await times(55, (index) =>
    (index % 5 ? sender.pay(receiver, '1') : product.deposit(sender, '1')).expect(201),
  );
});

const pay = () => sender.pay(receiver, '1').expect(201);

describe.each<[string, () => [Client, string]]>([
  ["a customer's transactions", () => [sender, '/transactions']],
  ["a wallet's entries", () => [sender, `/wallets/${walletId}/entries`]],
  [
    'a search by staff',
    () => [product.support, `/admin/transactions?customerNumber=${sender.customerNumber}`],
  ],
])('the list of %s', (_, target) => {
  const get = (query) => target()[0].get(target()[1]).query(query);
  const all = (query = {}) => target()[0].all(target()[1], query);

  it('has 50 to a page unless asked for 1 to 200, newest first', async () => {
    const times = (await all()).map(({ createdAt }) => createdAt);

    expect(times).toEqual(times.toSorted().reverse());
    expect((await bodyOf(get({ cursor: '' }))).items).toHaveLength(50);
    expect((await bodyOf(get({ limit: 1 }))).items).toHaveLength(1);
    expect((await bodyOf(get({ limit: times.length }))).nextCursor).toBeNull();
    for (const limit of [0, 201, -1, 1.5, 'ten', '1e400'])
      expect(await answerOf(get({ limit }))).toBe('400 limit');
  });

  it('skips and repeats nothing while rows are added', async () => {
    const before = idsOf(await all());
    const seen = [];

    let cursor;
    do {
      const page = await bodyOf(get({ limit: 13, cursor }));
      seen.push(...idsOf(page.items));
      cursor = page.nextCursor;
      await times(2, pay);
    } while (cursor);

    expect(seen).toEqual(before);
  });

  it('includes both ends of a range, and the whole day of a bare date', async () => {
    const items = await all();
    const { id, createdAt } = items[20];
    const moved = (ms) => new Date(Date.parse(createdAt) + ms).toISOString();
    const has = async (query) => idsOf(await all(query)).includes(id);
    const day = createdAt.slice(0, 10);

    expect(await has({ from: createdAt, to: createdAt })).toBe(true);
    expect(await has({ from: moved(1) })).toBe(false);
    expect(await has({ to: moved(-1) })).toBe(false);
    expect(await has({ from: day, to: day })).toBe(true);
    expect(await has({ to: moved(-DAY_MS).slice(0, 10) })).toBe(false);
    expect(await has({ from: moved(DAY_MS).slice(0, 10) })).toBe(false);
    expect(await has({ from: moved(DAY_MS / 8).replace('Z', '+03:00'), to: createdAt })).toBe(true);
    expect(await all({ from: '0001-01-01', to: '9999-12-31' })).toEqual(items);
    for (const from of ['2026-02-30', '31/01/2026', '2026-01-31T25:00Z', '1700000000'])
      expect(await answerOf(get({ from }))).toBe('400 from');
  });
});

describe('a cursor', () => {
  it('keeps the filters of its first page', async () => {
    const deposits = await sender.all('/transactions', { type: 'Deposit' });
    const from = deposits[8].createdAt;
    const first = await bodyOf(sender.get('/transactions').query({ type: 'deposit', from, limit: 3 }));

    const rest = await bodyOf(sender.get('/transactions').query({ cursor: first.nextCursor }));

    expect(deposits).toHaveLength(12);
    expect([...first.items, ...rest.items]).toEqual(deposits.filter(({ createdAt }) => createdAt >= from));
  });

  it("opens nobody else's rows", async () => {
    const { nextCursor: cursor } = await bodyOf(sender.get('/transactions?limit=1'));

    await (
      await product.customer()
    )
      .get('/transactions')
      .query({ cursor })
      .expect(200, { items: [], nextCursor: null });
  });

  it('leads through every other list, and is refused by each when it is broken', async () => {
    await sender.post('/wallets', { currency: 'EUR' }).expect(201);
    for (const action of ['freeze', 'unfreeze'] as const) {
      await bodyOf(office.setWallet(action, receiver));
      await office.rule({ kind: 'BlockedIp', ipAddress: '192.0.2.1' });
    }
    for (const kycStatus of ['Enterprise', 'Unverified'])
      await product.officer.put(`/customers/${sender.id}/kyc`, { kycStatus }).expect(200);
    const audits = ['customers', 'wallets', 'transactions', 'fraud'].map((area) => `${area}/audit`);
    const forStaff = [
      'customers',
      'wallets',
      `wallets/${walletId}/entries`,
      'transactions',
      'fraud/rules',
      ...audits,
    ];

    for (const path of ['/wallets', ...forStaff.map((each) => `/admin/${each}`)]) {
      const get = (query) => (path === '/wallets' ? sender : product.admin).get(path).query(query);
      const first = await bodyOf(get({ limit: 1 }));
      const second = await bodyOf(get({ limit: 1, cursor: first.nextCursor }));
      expect([...first.items, ...second.items]).toEqual((await bodyOf(get({ limit: 2 }))).items);

      const broken = [
        'x',
        '\0',
        first.nextCursor.slice(0, -4),
        encode(null),
        [first.nextCursor, first.nextCursor],
      ];
      const positions = ['', '\0', '-1', '9'.repeat(30), ` ${randomUUID()}`, 1];
      for (const cursor of [...broken, ...positions.map((after) => encode({ after, filters: {} }))])
        expect([path, cursor, await answerOf(get({ cursor }))]).toEqual([path, cursor, '400 cursor']);
    }
  });

  it('has its filters checked like any other input', async () => {
    const cursor = encode({ after: randomUUID(), filters: { status: '\0' } });

    expect(await answerOf(sender.get('/transactions').query({ cursor }))).toBe('400 status');
  });
});
