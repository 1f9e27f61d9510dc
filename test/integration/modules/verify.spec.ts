import { randomUUID } from 'node:crypto';
import { Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { type Customer, Product, TEST_SETTINGS, times } from '../../harness';
import { backOffice, bodyOf, pairOf } from '../../harness/back-office';
import { runVerify } from '../../harness/command.runner';

const CLEAN = {
  code: 0,
  output:
    'The ledger is balanced, and every transaction matches its posting.\nChecked the seals of customer, wallet, transaction, fraud.\n',
};

describe.each(['one database', 'a database for the wallet alone'])('verify, on %s,', (layout) => {
  let sandbox: Sandbox;
  let product: Product;
  /** The same product, whose `sql` reaches the wallet's schema. */
  let ledger: Product;
  let settings: Record<string, string>;
  let sender: Customer;
  let receiver: Customer;
  const office = backOffice(() => product);

  async function newDatabase(name: string) {
    await product.sql(`create database ${name}`);
    return Object.assign(new URL(sandbox.addresses.databaseUrl), { pathname: name }).href;
  }

  beforeAll(async () => {
    sandbox = await Sandbox.create(TOPOLOGIES.monolith);
    product = ledger = new Product(sandbox.addresses);
    settings = { Database__ConnectionString: sandbox.addresses.databaseUrl };
    if (layout !== 'one database') {
      settings.Wallet__Database__ConnectionString = await newDatabase('ledger');
      ledger = new Product({
        ...sandbox.addresses,
        databaseUrl: settings.Wallet__Database__ConnectionString,
      });
    }
    await sandbox.runAll({ ...TEST_SETTINGS, ...settings });
    [sender, receiver] = await pairOf(await product.signInStaff(), '100000');
  });
  afterAll(() => sandbox?.stop());

  const verify = (more = {}) => runVerify(sandbox, 90_000, { ...settings, ...more });

  it('exits with 0 on a clean ledger, also while money moves in every way', async () => {
    await office.inReview(sender, receiver, '1');
    let isVerifying = true;
    const traffic = times(3, async (index) => {
      while (isVerifying) {
        await office.act('reverse', await bodyOf(sender.pay(receiver, '1'), 201)).expect(201);
        await office
          .act(index ? 'approve' : 'reject', await office.inReview(sender, receiver, '1'))
          .expect(200);
        await office.withdraw(receiver, '1000000').expect(422);
        const deposit = await bodyOf(
          product.deposit(receiver, '2', { currency: 'EUR', onRefusal: 'Suspense' }),
          201,
        );
        await office.reverse(deposit, { force: true }).expect(201);
      }
    });

    const [result] = await Promise.all([verify().finally(() => (isVerifying = false)), traffic]);

    expect(result).toEqual(CLEAN);
    const homes = await product.sql("select to_regclass('wallet.entries') is not null as shared");
    expect(homes).toEqual([{ shared: layout === 'one database' }]);
  });

  it('says so when a database is not the one that a module uses', async () => {
    const empty = await newDatabase('empty');
    const key = `${layout === 'one database' ? 'Wallet' : 'Transaction'}__Database__ConnectionString`;

    expect(await verify({ [key]: empty })).toEqual({
      code: 1,
      output: expect.stringContaining('run "migrate"'),
    });
  });

  // Last, since it leaves the ledger damaged.
  it('exits with 1 and names each thing that was changed by hand', async () => {
    const [changed, lopsided] = await times(2, async () => (await product.customer()).wallet());
    const [held, altered] = [
      await office.inReview(sender, receiver, '1'),
      await office.inReview(sender, receiver, '1'),
    ];
    const [unposted, unrecorded, reversal] = [randomUUID(), randomUUID(), randomUUID()];
    const request = await bodyOf(receiver.post('/payment-requests', { amount: '1', currency: 'USD' }), 201);
    await product.sql("update transaction.payment_requests set status = 'Paid'");
    const overReversed = await bodyOf(sender.pay(receiver, '1'), 201);
    await ledger.sql('update wallet.wallets set balance_minor = 500 where id = $1', [changed.id]);
    await ledger.sql(`
      update wallet.wallets set balance_minor = 7 where id = '${lopsided.id}';
      insert into wallet.entries (wallet_id, position, transaction_id, amount_minor, balance_after_minor)
      values ('${lopsided.id}', 1, '${unrecorded}', 7, 7);
      insert into wallet.postings (transaction_id, receiver_wallet_id, amount_minor, currency, state)
      values ('${unrecorded}', '${lopsided.id}', 7, 'USD', 'Posted')`);
    await product.sql(`
      update transaction.transactions set status = 'Failed' where id = '${held.id}';
      update transaction.transactions set amount_minor = 1 where id = '${altered.id}';
      insert into transaction.transactions (id, amount_minor, created_at, type, status, currency, caller_id)
      values ('${unposted}', 1, now(), 'Deposit', 'Completed', 'USD', 'nobody');
      insert into transaction.transactions (id, amount_minor, created_at, type, status, currency, caller_id, original_id)
      values ('${reversal}', 101, now(), 'Reversal', 'Completed', 'USD', 'nobody', '${overReversed.id}');
      insert into transaction.daily_totals values ('EUR', 1, 'Transfer', 1, 1, 0)`);

    const [inserted] = await ledger.sql('select id from wallet.entries where transaction_id = $1', [
      unrecorded,
    ]);
    const { code, output } = await verify();

    const inLedger = [
      'The entries of USD sum to 0.07.',
      `Wallet ${changed.id} has a balance of 5.00 USD, but its entries sum to 0.00.`,
      `Wallet ${lopsided.id} has counted 0 entries, but has 1.`,
      `The entries of transaction ${unrecorded} are not the legs of its posting.`,
    ];
    const expected = [
      ...inLedger,
      `wallet: The ledger's record of transaction ${unrecorded} has no seal: it was inserted, or its digest was removed. It has: entry ${inserted.id} (number 1 of wallet ${lopsided.id}).`,
      'Checked the seals of customer, wallet, transaction, fraud.',
      `Transaction ${held.id} is Failed, but Held in the ledger.`,
      `Transaction ${altered.id} differs from its posting in amountMinor.`,
      `Transaction ${unposted} is Completed, but not in the ledger.`,
      `Transaction ${unrecorded} is Posted in the ledger, but was never recorded.`,
      `Transaction ${overReversed.id} has been reversed beyond its amount.`,
      `Transaction ${reversal} is Completed, but not in the ledger.`,
      `Payment request ${request.id} does not match its payment.`,
      'The totals of EUR on 1970-01-02 are not the sum of its transactions.',
      'Problems found: 13.',
    ];
    expect([code, output.trim().split('\n').sort()]).toEqual([1, expected.sort()]);
    expect(await bodyOf(product.officer.get('/admin/wallets/reconciliation'))).toMatchObject({
      balanced: false,
      problems: inLedger.map((detail) => ({ detail })),
    });
  });
});
