import { randomUUID } from 'node:crypto';
import { sharedProduct } from '../harness';
import { answerOf, bodyOf, entriesOf, pairOf } from '../harness/back-office';

const product = sharedProduct();

const reconcile = () => bodyOf(product.officer.get('/admin/wallets/reconciliation'));

let walletId: string;
let transactionId: string;
beforeAll(async () => {
  const customer = await product.customer({ funds: '10' });
  walletId = (await customer.wallet()).id;
  [{ transactionId }] = await entriesOf(customer);
});

describe('the database itself', () => {
  it.each([
    ["update wallet.wallets set balance_minor = -1 where id = ':wallet'", 'violates check'],
    ["update wallet.wallets set held_minor = 1001 where id = ':wallet'", 'hold_within_balance'],
    ["update wallet.wallets set held_minor = -1 where id = ':wallet'", 'hold_within_balance'],
    ["update wallet.wallets set status = 'Closed' where id = ':wallet'", 'closed_is_empty'],
    ["update wallet.wallets set shortfall_minor = 1 where id = ':wallet'", 'hold_within_balance'],
    [
      `insert into wallet.entries (wallet_id, position, transaction_id, amount_minor, balance_after_minor)
       values (':wallet', 2, ':id', -1001, -1)`,
      'only_force_overdraws',
    ],
    ["delete from wallet.wallets where id = ':wallet'", 'foreign key'],
    ["update wallet.entries set description = '' where wallet_id = ':wallet'", 'append-only'],
    ["delete from wallet.entries where wallet_id = ':wallet'", 'append-only'],
    ['truncate wallet.entries', 'append-only'],
    ["update wallet.system_entries set amount_minor = 1 where transaction_id = ':id'", 'append-only'],
    ["delete from wallet.system_entries where transaction_id = ':id'", 'append-only'],
    ["update wallet.postings set state = 'Held' where transaction_id = ':id'", 'append-only'],
    ["delete from wallet.postings where transaction_id = ':id'", 'append-only'],
    [
      "insert into wallet.postings select * from wallet.postings where transaction_id = ':id'",
      'duplicate key',
    ],
    ["update transaction.transactions set status = 'Pending' where id = ':id'", 'append-only'],
    ["delete from transaction.transactions where id = ':id'", 'append-only'],
  ])('refuses: %s', async (statement, error) => {
    const text = statement.replace(':wallet', walletId).replace(':id', transactionId);

    await expect(product.sql(`begin; ${text}; rollback`)).rejects.toThrow(error);
  });
});

describe('reconciliation', () => {
  it.each([
    ['balance_minor', 'balance_mismatch', 'a balance of 10.01 USD'],
    ['held_minor', 'hold_mismatch', 'a hold of 0.01 USD'],
  ])('names the wallet whose %s was changed by hand', async (column, kind, words) => {
    const add = (by) =>
      product.sql(`update wallet.wallets set ${column} = ${column} + $1 where id = $2`, [by, walletId]);

    await add(1);
    const found = await reconcile().finally(() => add(-1));

    const detail = expect.stringContaining(`${walletId} has ${words}`);
    expect(found).toEqual({ balanced: false, problems: [{ kind, walletId, currency: 'USD', detail }] });
    expect(await reconcile()).toEqual({ balanced: true, problems: [] });
  });

  it.each([
    [
      'wallets set entry_count = :value where id',
      ['2', '1'],
      'entry_mismatch',
      'has counted 2 entries, but has 1',
    ],
    [
      'entries set balance_after_minor = :value where wallet_id',
      ['999', '1000'],
      'entry_mismatch',
      'has a running balance',
    ],
    [
      'entries set position = :value where wallet_id',
      ['2', '1'],
      'entry_mismatch',
      'has a running balance or a position',
    ],
    [
      'wallets set status = :value where id',
      ["'Frozen'", "'Active'"],
      'status_mismatch',
      'is Frozen, but no restriction',
    ],
  ])('names the wallet after: update %s', async (update, [wrong, right], kind, words) => {
    const set = (value) =>
      product.sql(
        `set session_replication_role = replica; update wallet.${update.replace(':value', value)} = '${walletId}'`,
      );

    await set(wrong);
    const found = await reconcile().finally(() => set(right));

    const detail = expect.stringContaining(`${walletId} ${words}`);
    expect(found).toEqual({ balanced: false, problems: [{ kind, walletId, currency: 'USD', detail }] });
  });
});

describe('a posting', () => {
  it('is keyed by its transaction: a repeat moves nothing, and a refusal stays', async () => {
    const [[sender, receiver], service] = await Promise.all([
      pairOf(product),
      product.service('transaction-client'),
    ]);
    const paid = await bodyOf(sender.pay(receiver, '10'), 201);
    const refused = await bodyOf(sender.pay(receiver, '95'), 422);
    await product.deposit(sender, '100').expect(201);
    const commandOf = ({ transactionId, amountMinor }) => ({
      action: 'post',
      transactionId,
      force: false,
      legs: [
        { customerId: sender.id, currency: 'USD', amountMinor: `-${amountMinor}` },
        { customerId: receiver.id, currency: 'USD', amountMinor },
      ],
    });
    const post = (...items) => service.post('/internal/wallets/postings', { items: items.map(commandOf) });

    await post(
      { transactionId: paid.id, amountMinor: '1000' },
      { transactionId: refused.transactionId, amountMinor: '9500' },
    ).expect(200, [
      { state: 'Posted', refusal: null, postedAtMs: Date.parse(paid.completedAt) },
      { state: 'Refused', refusal: { code: 'insufficient_funds', side: 'sender' } },
    ]);

    expect(await answerOf(post({ transactionId: randomUUID(), amountMinor: '0' }))).toBe(
      '400 items.0.legs.0.amountMinor items.0.legs.1.amountMinor',
    );
    expect([await sender.balance(), await receiver.balance()]).toEqual(['190.00', '10.00']);
  });

  it('is refused unless its legs sum to zero in each currency', async () => {
    const service = await product.service('transaction-client');
    const debit = { account: 'Settlement', currency: 'USD', amountMinor: '-2' };

    for (const credit of [{ amountMinor: '1' }, { amountMinor: '2', currency: 'EUR' }]) {
      const legs = [debit, { ...debit, account: 'Fees', ...credit }];
      const items = [{ action: 'post', transactionId: randomUUID(), force: false, legs }];
      expect((await bodyOf(service.post('/internal/wallets/postings', { items }), 400)).detail).toContain(
        'sum to zero',
      );
    }
  });
});
