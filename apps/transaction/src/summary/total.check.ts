import { sql } from 'kysely';
import { dateOfDay } from './period.rules';
import {
  type Db,
  inOneSnapshot,
  IS_COUNTED,
  STORED_TOTALS,
  summedUntil,
  totalsOf,
  transactionsIn,
} from './total.statements';

/** For `verify`: a line for each day and currency whose stored totals are not those of its transactions. */
export function misstatedTotals(database: Db, limit: number): Promise<string[]> {
  return inOneSnapshot(database, async (db) => {
    await sql`set local statement_timeout = '10min'`.execute(db);
    const counted = transactionsIn(db, { to: await summedUntil(db) }).where(IS_COUNTED);
    const { rows } = await sql<{ currency: string; day: number }>`
      select distinct currency, day
      from (${STORED_TOTALS}) as stored full join (${totalsOf(counted)}) as summed
        using (currency, day, type, status, count, amount_minor, fees_minor)
      where stored.day is null or summed.day is null
      limit ${limit}`.execute(db);
    return rows.map(
      ({ currency, day }) =>
        `The totals of ${currency} on ${dateOfDay(day)} are not the sum of its transactions.`,
    );
  });
}
