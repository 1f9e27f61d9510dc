import { sql } from 'kysely';
import type { Db, StatementRow } from '../bank.tables';

/** By account, the statement that gives its balance: of those that count, the one that ends last. */
export async function closingsOf(db: Db, accountIds: string[]): Promise<Map<string, StatementRow>> {
  const { rows } = await sql<StatementRow>`
    select latest.* from unnest(${accountIds}::uuid[]) as account (id), lateral (
      select * from bank.statements where account_id = account.id and counts order by closing_date desc, id desc limit 1
    ) as latest`.execute(db);
  return new Map(rows.map((row) => [row.accountId, row]));
}
