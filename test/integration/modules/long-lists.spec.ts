import { Kysely, PostgresDialect } from 'kysely';
import type { TransactionTables } from '../../../apps/transaction/src/engine/transaction.tables';
import { matches } from '../../../apps/transaction/src/reading/history/search.filters';
import { realGateway } from '../gateway/real.gateway';

const running = realGateway('monolith');

const minute = (count: number) => new Date(Date.UTC(2020, 0, 1, 0, count)).toISOString();
const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, n) => first + n);

describe("a period of a busy wallet's entries", () => {
  it('has exactly its entries in the order of their balances, also where the clock was set back', async () => {
    const { product } = running;
    const customer = await product.customer();
    const { id } = await customer.wallet();
    // One a minute, and each is described by its position. After the 2,100th the clock goes back by 200 minutes.
    await product.sql(
      `insert into wallet.entries
         (wallet_id, position, transaction_id, amount_minor, balance_after_minor, description, created_at)
       select $1, n, gen_random_uuid(), 1, n, n, $2::timestamptz + (n - 200 * (n > 2100)::int) * interval '1 minute'
       from generate_series(1, 2400) as n`,
      [id, minute(0)],
    );

    for (const [period, positions] of [
      [{ from: minute(2000), to: minute(2001) }, [2000, 2001, 2200, 2201]],
      [{ to: minute(2) }, [1, 2]],
      [{ from: minute(2099) }, [2099, 2100, ...range(2299, 2400)]],
      [{ from: minute(2201) }, []],
      [{ to: minute(0) }, []],
    ] as const) {
      const expected = positions.map(String).reverse();
      const listed = await customer.all(`/wallets/${id}/entries`, { ...period, limit: 50 });
      const { text } = await customer.get(`/wallets/${id}/statement`).query(period).expect(200);

      expect(listed.map(({ description }) => description)).toEqual(expected);
      expect([...text.matchAll(/"(\d+)"/g)].map(([, position]) => position)).toEqual(expected);
    }
  });
});

describe('a search by amount', () => {
  it('finds all that match, be they few or many', async () => {
    const { product } = running;
    await product.sql(`
      insert into transaction.transactions (id, created_at, amount_minor, currency, caller_id, type, status, next_attempt_at)
      select ('00000000-0000-7000-8000-' || lpad(n::text, 12, '0'))::uuid, 'epoch', n, 'JPY', 'nobody', 'Transfer', 'Completed', null
      from generate_series(1, 2100) as n`);

    for (const count of [1999, 2000, 2001]) {
      const found = await product.support.all('/admin/transactions', {
        minAmount: '2',
        maxAmount: String(count + 1),
        order: 'oldest',
        limit: 200,
      });

      expect(found.map(({ amount }) => Number(amount))).toEqual(range(2, count + 1));
    }
  });
});

describe('a search by reference or by short id', () => {
  const ROWS = 20_000;

  it('reads a few rows, and does not walk through the ids to fill its page', async () => {
    const { product } = running;
    await product.sql(`
      insert into transaction.transactions (id, created_at, amount_minor, currency, caller_id, type, status, next_attempt_at, reference)
      select (lpad((n / 10 + 1)::text, 8, '0') || '-0000-7000-8000-' || lpad(n::text, 12, '0'))::uuid,
        'epoch', 1, 'CHF', 'nobody', 'Deposit', 'Completed', null, 'REF-' || n
      from generate_series(1, ${ROWS}) as n`);
    await product.sql('analyze transaction.transactions');
    const db = new Kysely<TransactionTables>({ dialect: new PostgresDialect({ pool: null }) });

    for (const query of [{ reference: 'ref-77' }, { shortId: '00000008...00000077' }]) {
      const page = db
        .selectFrom('transaction.transactions')
        .select('reference')
        .where((where) => matches(where, query));
      const { sql, parameters } = page.orderBy('id', 'desc').limit(26).compile();
      const plan = JSON.stringify(await product.sql(`explain analyze ${sql}`, [...parameters]));

      expect(await product.support.all('/admin/transactions', query)).toMatchObject([
        { reference: 'REF-77' },
      ]);
      expect(plan).not.toMatch(/Seq Scan|Rows Removed by Filter: \d{3}/);
    }
  });
});
