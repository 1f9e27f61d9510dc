import { Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { eventually, Product, TEST_SETTINGS } from '../../harness';
import { backOffice, bodyOf } from '../../harness/back-office';

const START = Date.parse('2026-01-01T00:00:00Z');
const ENTRIES = 3_500;

/** Deposits of one cent each, three to a second, so that checkpoints and pages end among entries of one moment. */
const DEPOSITS = `
  with made as (
    select gen_random_uuid() as id, to_timestamp(${START / 1000} + n / 3) as at from generate_series(0, ${ENTRIES - 1}) as n
  ), legs as (select * from (values ('Settlement', -1), ('Suspense', 1)) as legs(account, "amountMinor")),
  postings as (
    insert into wallet.postings (transaction_id, amount_minor, currency, state, legs)
    select id, 1, 'USD', 'Posted', (select jsonb_agg(legs) from legs) from made
  )
  insert into wallet.system_entries (transaction_id, account, amount_minor, currency, created_at)
  select id, account, "amountMinor", 'USD', at from made, legs`;

let sandbox: Sandbox;
let product: Product;
const office = backOffice(() => product);

const checkpoints = () =>
  product.sql(
    "select balance_minor::int as balance from wallet.checkpoints where account = 'Suspense' order by at",
  );
const reconcile = () => bodyOf(product.officer.get('/admin/wallets/reconciliation'));

beforeAll(async () => {
  sandbox = await Sandbox.create(TOPOLOGIES.monolith);
  product = new Product(sandbox.addresses);
  await (await sandbox.run(['wallet'])).stop();
  await product.sql(DEPOSITS);
  // As a clock that was fast would have left it.
  await product.sql(
    "insert into wallet.checkpoints values ('Suspense', 'USD', now() + interval '3 hours', 7)",
  );
  await sandbox.runAll(TEST_SETTINGS);
  await product.signInStaff();
  await eventually(async () =>
    expect(await checkpoints()).toEqual([1002, 2004, 3006].map((balance) => ({ balance }))),
  );
});
afterAll(() => sandbox?.stop());

describe('with checkpoints', () => {
  it('the trial balance is right on both sides of each', async () => {
    for (const ms of [-1, 0, 332_999, 333_000, 333_001, 334_000, 1_001_000, 9e6]) {
      const due = BigInt(Math.min(3 * (Math.floor(ms / 1000) + 1), ENTRIES));
      expect(await office.books('USD', { at: new Date(START + ms).toISOString() })).toMatchObject({
        Suspense: due,
        Settlement: -due,
      });
    }
  });

  it('a statement has every entry once, with its running balance', async () => {
    const { text } = await product.support.get('/admin/wallets/accounts/Suspense/statement').expect(200);

    expect(
      text
        .split('\r\n')
        .slice(1, -1)
        .map((line) => line.split(',')[3]),
    ).toEqual(Array.from({ length: ENTRIES }, (_, index) => ((ENTRIES - index) / 100).toFixed(2)));
  });

  it('a balance comes from the last one, which reconciliation checks', async () => {
    const add = (by) =>
      product.sql(
        "update wallet.checkpoints set balance_minor = balance_minor + $1 where account = 'Suspense' and balance_minor > 3000",
        [by],
      );
    expect(await reconcile()).toEqual({ balanced: true, problems: [] });

    await add(1);

    expect((await office.books()).Suspense).toBe(BigInt(ENTRIES + 1));
    expect((await reconcile()).problems).toEqual([
      {
        kind: 'checkpoint_mismatch',
        currency: 'USD',
        detail: expect.stringContaining('Suspense in USD at 2026-01-01T00:16:41'),
      },
    ]);
  });
});
