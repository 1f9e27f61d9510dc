import { sql } from 'kysely';
import type { BankOrder } from '@app/contracts';
import type { Db, LineRow } from '../bank.tables';
import { type Judged, LineJudge } from './line.judge';
import { bookingOf, place, settlementsOf, tie } from './line.ties';

const AT_ONCE = 200;

/** Tries the next due lines of one statement, debits first, and stores what is to come of them. Answers whether there were any. */
export async function tryDueLines(db: Db): Promise<boolean> {
  const due = db.selectFrom('bank.lines').selectAll().where('isDue', '=', true);
  const next = await due
    .orderBy('statementId')
    .orderBy(sql`amount_minor > 0`)
    .orderBy('id')
    .limit(AT_ONCE)
    .execute();
  const statementId = next[0]?.statementId;
  if (!statementId) return false;
  const lines = next.filter((line) => line.statementId === statementId);
  const { person } = await db
    .selectFrom('bank.statements')
    .select('person')
    .where('id', '=', statementId)
    .executeTakeFirstOrThrow();

  const judged = await new LineJudge(db).judge(lines);
  const knownDeposits = await knownDepositsOf(db, judged);
  const changes = judged.map(({ line, verdict, payoutId, fileId }) => ({
    id: line.id,
    payoutId,
    fileId,
    // What is tied and still has a rest is a file of which some payouts have failed.
    because: verdict.is === 'Open' ? verdict.because : verdict.is === 'Tied' ? 'rest' : null,
    isDecided: verdict.is !== 'Open',
    books: verdict.is === 'Deposit' || verdict.is === 'Return',
  }));
  await sql`
    update bank.lines set is_due = false, payout_id = "payoutId", file_id = "fileId", open_because = because,
      is_left_to_staff = "isDecided", bookings = bookings + books::integer
    from json_to_recordset(${JSON.stringify(changes)}) as change (id uuid, "payoutId" uuid, "fileId" uuid, because text, "isDecided" boolean, books boolean)
    where lines.id = change.id`.execute(db);
  await tie(
    db,
    judged.flatMap(({ line, verdict }) =>
      verdict.is === 'Tied' ? { lineId: line.id, movements: verdict.movements } : [],
    ),
  );
  await place(
    db,
    person,
    judged.flatMap((each, index) =>
      ordersOf(each, knownDeposits[index] ?? 0).map((terms) => ({ lineId: each.line.id, terms })),
    ),
  );
  return true;
}

function ordersOf({ line, verdict }: Judged<LineRow>, knownDeposits: number): BankOrder[] {
  const { payerName, payerAccount } = line;
  switch (verdict.is) {
    case 'Tied':
      return settlementsOf(line, verdict.movements);
    case 'Deposit':
      return [
        {
          as: 'Deposit',
          ...bookingOf(line, null),
          customerNumber: verdict.customerNumber,
          payerName,
          payerAccount,
          knownDeposits,
        },
      ];
    case 'Return':
      return [{ as: 'Reversal', ...bookingOf(line, null), transactionId: verdict.payoutId }];
    case 'Open':
      return [];
  }
}

/** The transaction module counts the same, and books a top-up only if no further one has come in the meantime. */
async function knownDepositsOf(db: Db, judged: Judged<LineRow>[]): Promise<number[]> {
  const numbers = judged.map(({ verdict }) => (verdict.is === 'Deposit' ? verdict.customerNumber : null));
  const deposits = sql`
    select count(*) from bank.movements
    where type = 'Deposit' and booked_by_line_id is null and amount_minor = asked.minor and currency = ${judged[0]?.line.currency}`;
  const { rows } = await sql<{ count: bigint }>`
    select (${deposits} and customer_number = asked.number) + (${deposits} and customer_number is null) as count
    from unnest(${judged.map(({ line }) => line.amountMinor)}::bigint[], ${numbers}::text[]) with ordinality as asked (minor, number, place)
    order by place`.execute(db);
  return rows.map(({ count }) => Number(count));
}
