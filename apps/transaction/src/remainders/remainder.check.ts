import { type Kysely, sql } from 'kysely';
import type { TransactionTables } from '../transaction.tables';

/** For `verify`: a line for each transaction of which more has been reversed or assigned than there was. */
export async function overdrawnRemainders(db: Kysely<TransactionTables>, limit: number): Promise<string[]> {
  const { rows } = await sql<{ id: string; how: string }>`
    with draws as (select * from transaction.transactions where original_id is not null and status = 'Completed')
    select id, how from transaction.transactions join (
      select original_id as id, 'reversed' as how, sum(amount_minor) as drawn from draws where type = 'Reversal' group by 1
      union all
      select assignment_id, 'taken back', sum(amount_minor + least(suspense_minor, 0)) from draws group by 1
      union all
      select deposit_id, 'taken out of Suspense', -sum(suspense_minor) from draws group by 1
    ) as totals using (id)
    where drawn > amount_minor
    limit ${limit}`.execute(db);
  return rows.map(({ id, how }) => `Transaction ${id} has been ${how} beyond its amount.`);
}
