import { sql } from 'kysely';
import type { BankOrder, OrderAs, Person } from '@app/contracts';
import type { Db, LineRow, MovementRow } from '../bank.tables';
import { balanceLines, HAS_NO_LINE, openingsOf } from '../movements/line.balancer';
import { cancelOut } from '../movements/movement.store';

/** What the orders of a line that book its rest have in common. Its first transaction has its id as the reference. */
export function bookingOf(line: LineRow, reason: string | null): Omit<OrderAs<'OwnFunds'>, 'as'> {
  const { id: lineId, bookings, bankReference, restMinor, currency } = line;
  return {
    lineId,
    reference: bookings === 0 ? lineId : `${lineId}/${bookings + 1}`,
    bankReference,
    amountMinor: String(restMinor),
    currency,
    reason,
  };
}

/** A payout that still waits for the bank is settled by the line that it is tied to. */
export function settlementsOf({ id, bankReference }: LineRow, movements: MovementRow[]): BankOrder[] {
  return movements
    .filter(({ status }) => status === 'Processing')
    .map(({ id: transactionId }) => ({ as: 'Settlement', transactionId, reference: bankReference ?? id }));
}

export async function tie(db: Db, ties: { lineId: string; movements: MovementRow[] }[]): Promise<void> {
  const pairs = ties.flatMap(({ lineId, movements }) => movements.map(({ id }) => ({ id, lineId })));
  const ids = pairs.map(({ id }) => id);
  if (ids.length === 0) return;
  await sql`
    update bank.movements set line_id = pair.line_id, is_settled_by_line = status = 'Processing'
    from unnest(${ids}::uuid[], ${pairs.map(({ lineId }) => lineId)}::uuid[]) as pair (id, line_id) where movements.id = pair.id`.execute(
    db,
  );
  await balanceLines(db, [...ties.map(({ lineId }) => lineId), ...(await openingsOf(db, ids))]);
}

/** Parts lines from other lines, and from their movements that fit `which`. */
export async function untie(db: Db, lineIds: string[], which = sql<boolean>`true`): Promise<number> {
  const { rows: offsets } = await sql<{ lineId: string; otherLineId: string }>`
    delete from bank.offsets where line_id = any(${lineIds}) or other_line_id = any(${lineIds}) returning *`.execute(
    db,
  );
  const { rows: movements } = await sql<{ id: string; originalId: string | null }>`
    update bank.movements set ${HAS_NO_LINE} where line_id = any(${lineIds}) and ${which} returning id, original_id`.execute(
    db,
  );
  const originalIds = movements.flatMap(({ originalId }) => originalId ?? []);
  const others = [
    ...offsets.flatMap(({ lineId, otherLineId }) => [lineId, otherLineId]),
    ...(await cancelOut(db, originalIds)),
  ];
  await balanceLines(db, [
    ...lineIds,
    ...others,
    ...(await openingsOf(db, [...movements.map(({ id }) => id), ...originalIds])),
  ]);
  return offsets.length + movements.length;
}

export async function place(
  db: Db,
  person: Person,
  orders: { lineId: string; terms: BankOrder }[],
): Promise<void> {
  if (orders.length === 0) return;
  await sql`
    insert into bank.orders (line_id, terms, person)
    select "lineId", terms, ${JSON.stringify(person)}::jsonb from json_to_recordset(${JSON.stringify(orders)}) as placed ("lineId" uuid, terms jsonb)`.execute(
    db,
  );
}
