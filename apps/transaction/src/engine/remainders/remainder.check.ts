import { type Kysely, sql } from 'kysely';
import type { TransactionTables } from '../transaction.tables';
import { IS_UNDONE } from './remainder.repository';

/** For `verify`: a line for each transaction of which more has been reversed or assigned than there was. */
export async function overdrawnRemainders(db: Kysely<TransactionTables>, limit: number): Promise<string[]> {
  const { rows } = await sql<{ id: string; how: string }>`
    with draws as (select * from transaction.transactions where original_id is not null and status = 'Completed'
      and not ${sql.raw(IS_UNDONE)})
    select id, how from transaction.transactions join (
      select original_id as id, 'reversed' as how, sum(amount_minor - coalesce(excess_minor, 0)) as drawn
      from draws where type = 'Reversal' group by 1
      union all
      select assignment_id, 'taken back', sum(amount_minor - coalesce(excess_minor, 0) + least(suspense_minor, 0)) from draws group by 1
      union all
      select deposit_id, 'taken out of Suspense', abs(sum(suspense_minor)) from draws group by 1
    ) as totals using (id)
    where drawn > case how when 'taken out of Suspense' then abs(diverted_minor) else amount_minor end
    union all
    select original.id, 'refunded a fee' from draws join transaction.transactions as original on original.id = draws.original_id
    group by 1 having sum(draws.fee_minor) > coalesce(original.fee_minor, 0)
    limit ${limit}`.execute(db);
  return rows.map(({ id, how }) => `Transaction ${id} has been ${how} beyond its amount.`);
}
