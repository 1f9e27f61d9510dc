import { Kysely, type RawBuilder, sql } from 'kysely';
import { completedWithin } from '../history/completion.filter';
import type { TransactionTables } from '../../engine/transaction.tables';
import type { Period } from './period.rules';

export type Db = Kysely<TransactionTables>;

/** As `dayOf` counts it. */
export function dayIn(column: 'created_at' | 'completed_at'): RawBuilder<number> {
  return sql`(${sql.raw(column)} at time zone 'UTC')::date - date '1970-01-01'`;
}

/** The rows of `transaction.daily_totals` for what was completed in a period. */
export function completedTotals(db: Db, period: Partial<Period>): RawBuilder<unknown> {
  const parts = completedWithin(db.selectFrom('transaction.transactions').selectAll(), period);
  return sql`
    select currency, ${dayIn('completed_at')} as day, type, count(*) as count,
      sum(amount_minor) as amount_minor, coalesce(sum(fee_minor), 0) as fees_minor
    from (${sql.join(parts, sql` union all `)}) as completed group by 1, 2, 3`;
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
