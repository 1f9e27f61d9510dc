import { sql } from 'kysely';
import type { BankMovement } from '@app/contracts';
import type { Db } from '../bank.tables';
import { balanceLines, HAS_NO_LINE, openingsOf } from './line.balancer';

/** Stores news of transactions, and draws the consequences for their lines. A repeat changes nothing. */
export async function storeMovements(db: Db, movements: BankMovement[]): Promise<void> {
  const ids = movements.map(({ id }) => id);
  // What a line has booked belongs to it from the start, so no crash can come between the two.
  const { rows: stored } = await sql<{ lineId: string | null }>`
    insert into bank.movements (id, type, status, failure_code, currency, amount_minor, day, completed_at, customer_number, reference,
      source, is_payout, file_id, original_id, is_books_only, booked_by_line_id, line_id)
    select id, type, status, "failureCode", currency, "amountMinor", day, 'epoch'::timestamptz + "completedAtMs" * interval '1 ms',
      "customerNumber", reference, source, "isPayout", "fileId", "originalId", "isBooksOnly", "bookedByLineId",
      (select id from bank.lines where id = "bookedByLineId" and status <> 'Voided')
    from json_to_recordset(${JSON.stringify(movements)}) as news (id uuid, type text, status text, "failureCode" text, currency text,
      "amountMinor" bigint, day text, "completedAtMs" bigint, "customerNumber" text, reference text, source text, "isPayout" boolean,
      "fileId" uuid, "originalId" uuid, "isBooksOnly" boolean, "bookedByLineId" uuid)
    on conflict (id) do update set (status, failure_code, day, completed_at, reference, file_id) =
      (excluded.status, excluded.failure_code, excluded.day, excluded.completed_at, excluded.reference, excluded.file_id)
    returning line_id`.execute(db);

  const failedIds = movements.filter(({ status }) => status === 'Failed').map(({ id }) => id);
  if (failedIds.length > 0) {
    await sql`
      update bank.lines set open_because = 'refused', failure_code = failed.failure_code from bank.movements as failed
      where failed.id = any(${failedIds}) and lines.id = failed.line_id`.execute(db);
    await sql`update bank.movements set ${HAS_NO_LINE} where id = any(${failedIds})`.execute(db);
  }

  const reversedIds = movements.flatMap(({ isBooksOnly, originalId }) =>
    isBooksOnly && originalId ? originalId : [],
  );
  const reopened = await cancelOut(db, reversedIds);
  const touched = [...stored.flatMap(({ lineId }) => lineId ?? []), ...reopened];
  await balanceLines(db, [...touched, ...(await openingsOf(db, [...ids, ...reversedIds]))]);

  const payouts = movements.filter(({ isPayout }) => isPayout);
  if (payouts.length > 0)
    await sql`
      update bank.lines set is_due = true
      where status = 'Open' and not is_left_to_staff
        and (payout_id = any(${payouts.map(({ id }) => id)}) or file_id = any(${payouts.flatMap(({ fileId }) => fileId ?? [])}))`.execute(
      db,
    );
}

/**
 * A transaction that staff have reversed whole, in the books alone, moved nothing at the bank: it and its reversals
 * are no candidates any more. Answers with the lines that have so lost one.
 */
export async function cancelOut(db: Db, originalIds: string[]): Promise<string[]> {
  if (originalIds.length === 0) return [];
  const inBooksAlone = sql`is_books_only and status = 'Completed' and line_id is null`;
  const { rows } = await sql<{ id: string; lineId: string | null }>`
    select id, line_id from bank.movements as original
    where id = any(${originalIds}) and not is_cancelled
      and amount_minor + (select sum(amount_minor) from bank.movements where original_id = original.id and ${inBooksAlone}) = 0`.execute(
    db,
  );
  const ids = rows.map(({ id }) => id);
  await sql`
    update bank.movements set is_cancelled = true, ${HAS_NO_LINE}
    where id = any(${ids}) or (original_id = any(${ids}) and ${inBooksAlone})`.execute(db);
  return rows.flatMap(({ lineId }) => lineId ?? []);
}
