import { type Kysely, sql } from 'kysely';
import type { Books, BooksQuery } from '@app/contracts';
import type { WalletTables } from '../wallet.tables';
import { balanceBefore, debtsAt, placeAfter, WITH_BOOKS } from './account.statements';

/** Entries carry whole milliseconds, so the current one may still get some. */
export async function lastMoment(db: Kysely<WalletTables>): Promise<{ atMs: number }> {
  const { at } = await db
    .selectNoFrom(sql<Date>`date_trunc('milliseconds', clock_timestamp())`.as('at'))
    .executeTakeFirstOrThrow();
  return { atMs: at.getTime() - 1 };
}

/** One statement, so that a posting is either in the balances and in `postedIds`, or in neither. */
export async function booksAt(
  db: Kysely<WalletTables>,
  { currency, atMs, transactionIds }: BooksQuery,
): Promise<Books> {
  const at = new Date(atMs);
  const { rows } = await sql<Books>`
    ${WITH_BOOKS}, balances as materialized (
      select account, ${balanceBefore(placeAfter(at))} as balance_minor from books where currency = ${currency}
    ), debts as (select coalesce(sum(balance_minor), 0) as minor from (${debtsAt(at)}) as debts where currency = ${currency})
    select coalesce(sum(balance_minor) filter (where account = 'Settlement'), 0)::text as settlement_minor,
      coalesce(sum(balance_minor) filter (where account = 'Suspense'), 0)::text as suspense_minor,
      coalesce(sum(balance_minor) filter (where account = 'Exchange'), 0)::text as exchange_minor,
      ((select minor from debts) - coalesce(sum(balance_minor), 0))::text as owed_minor,
      (select minor from debts)::text as debts_minor,
      array(
        select transaction_id::text from wallet.system_entries
        where transaction_id = any(${transactionIds}::uuid[]) and account = 'Settlement' and created_at <= ${at}
      ) as posted_ids
    from balances`.execute(db);
  return rows[0] as Books;
}
