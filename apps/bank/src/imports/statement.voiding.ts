import { sql } from 'kysely';
import type { Db, StatementRow } from '../bank.tables';
import { place, untie } from '../lines/line.ties';

/** Of the row of `bank.statements`. */
export const HAS_ORDERS = sql<boolean>`exists (
  select from bank.orders where (select statement_id from bank.lines where id = orders.line_id) = statements.id)`;

/** Takes the next step for a statement that is `Voiding`, once none of its orders is under way. Answers whether there was one. */
export async function goOnVoiding(db: Db): Promise<boolean> {
  const statement = await db
    .selectFrom('bank.statements')
    .selectAll()
    .where('status', '=', 'Voiding')
    .where((where) => where.not(HAS_ORDERS))
    .executeTakeFirst();
  if (!statement) return false;
  await db.transaction().execute(async (inOne) => {
    if (statement.counts) await voidLines(inOne, statement);
    const change = statement.counts ? { counts: false } : { status: 'Voided' as const };
    await inOne.updateTable('bank.statements').set(change).where('id', '=', statement.id).execute();
  });
  return true;
}

/** A payout that it has settled stays paid, and waits for the right line: the bank may well have paid it. */
async function voidLines(db: Db, { id, person }: StatementRow): Promise<void> {
  const voided = db
    .updateTable('bank.lines')
    .set({ status: 'Voided', isDue: false, openBecause: null })
    .where('statementId', '=', id);
  const lineIds = (await voided.returning('id').execute()).map((line) => line.id);
  const booked = await db
    .selectFrom('bank.movements')
    .select(['id', 'originalId', sql<string>`line_id`.as('lineId')])
    .where(sql<boolean>`line_id = any(${lineIds}) and booked_by_line_id = line_id`)
    .execute();
  // A chargeback of one of its own deposits has already undone that much.
  const ids = new Set(booked.map((each) => each.id));
  const isUndoing = ({ originalId }: { originalId: string | null }): boolean =>
    originalId !== null && ids.has(originalId);
  await sql`update bank.movements set is_books_only = true where id = any(${booked.filter(isUndoing).map((each) => each.id)})`.execute(
    db,
  );
  await untie(db, lineIds);
  const reason = `Statement ${id} was voided`;
  await place(
    db,
    person,
    booked
      .filter((each) => !isUndoing(each))
      .map(({ id: transactionId, lineId }) => ({
        lineId,
        terms: { as: 'Undoing', transactionId, reason, isApproved: true },
      })),
  );
}
