import { sql } from 'kysely';
import { dateOfDay } from './period.rules';
import { completedTotals, type Db, inOneSnapshot, summedUntil } from './total.statements';

/** For `verify`: a line for each day and currency whose stored totals are not those of its transactions. */
export function misstatedTotals(database: Db, limit: number): Promise<string[]> {
  return inOneSnapshot(database, async (db) => {
    await sql`set local statement_timeout = '10min'`.execute(db);
    const summed = completedTotals(db, { to: await summedUntil(db) });
    const { rows } = await sql<{ currency: string; day: number }>`
      select distinct currency, day
      from transaction.daily_totals as stored full join (${summed}) as summed
        using (currency, day, type, count, amount_minor, fees_minor)
      where stored.day is null or summed.day is null
      limit ${limit}`.execute(db);
    return rows.map(
      ({ currency, day }) =>
        `The totals of ${currency} on ${dateOfDay(day)} are not the sum of its transactions.`,
    );
  });
}
