import { type Kysely, type RawBuilder, type SelectQueryBuilder, sql } from 'kysely';
import { createdWithin } from '@app/platform';
import type { TransactionRow, TransactionTables } from '../transaction.tables';
import { DAY_MS, type Period } from './period.rules';

export type Db = Kysely<TransactionTables>;
type Transactions = SelectQueryBuilder<TransactionTables, 'transaction.transactions', TransactionRow>;

/** PostgreSQL refuses any change to such a transaction, so a total of them stays true. */
export const HAS_ENDED = sql<boolean>`status in ('Completed', 'Failed')`;

/** A total stays, with nothing in it, when the last transaction that waited there has moved on. */
export const STORED_TOTALS = sql`select * from transaction.daily_totals where (count, amount_minor, fees_minor) <> (0, 0, 0)`;

export const IS_COUNTED = sql<boolean>`not exists (select from transaction.uncounted where id = transactions.id)`;

/** The rows of `transaction.daily_totals` that these transactions come to. */
export function totalsOf(transactions: RawBuilder<unknown> | Transactions): RawBuilder<unknown> {
  return sql`
    select currency, (transaction.time_ms_of(id) / ${sql.lit(DAY_MS)})::integer as day, type, status, count(*) as count,
      sum(amount_minor) as amount_minor, coalesce(sum(fee_minor) filter (where status <> 'Failed'), 0) as fees_minor
    from ${transactions} as added_up group by 1, 2, 3, 4`;
}

export function transactionsIn(db: Db, period: Partial<Period>): Transactions {
  return createdWithin(db.selectFrom('transaction.transactions').selectAll(), period);
}

/** Each is found by its id. For a join, PostgreSQL might read all transactions. */
export function uncountedIn(db: Db, period: Partial<Period>): Transactions {
  const ids = createdWithin(db.selectFrom('transaction.uncounted').select('id'), period);
  return transactionsIn(db, {}).where(sql<boolean>`id = any(array${ids})`);
}

/** The last moment that the stored totals cover. */
export async function summedUntil(db: Db): Promise<Date> {
  const { summedBeforeMs } = await db.selectFrom('transaction.summing').selectAll().executeTakeFirstOrThrow();
  return new Date(Number(summedBeforeMs) - 1);
}

/** The worker moves transactions into the totals meanwhile, so all parts must be read as of one moment. */
export function inOneSnapshot<Result>(db: Db, read: (db: Db) => Promise<Result>): Promise<Result> {
  return db.transaction().setIsolationLevel('repeatable read').setAccessMode('read only').execute(read);
}
