import { sql, type Transaction } from 'kysely';
import { NEAR_DAYS } from '@app/contracts';
import { DAY_MS, defineError } from '@app/platform';
import type { Intent } from '../../engine/transaction.intent';
import type { Select, TransactionRow, TransactionTables } from '../../engine/transaction.tables';

export const BookedByLine = defineError(
  'possible_duplicate',
  'conflict',
  'A bank statement booked this amount to this customer in the last 5 days. If yours is another payment, send confirmDuplicate.',
);

/**
 * A statement's top-ups and any other deposit must see each other, or both would credit one payment. So other deposits
 * share this lock until they are stored, and top-ups take it alone.
 */
export const depositLockOf = (currency: string): string => `transaction:deposits:${currency}`;

async function bookedByLines(
  db: Transaction<TransactionTables>,
  { amountMinor, currency }: Intent,
): Promise<{ select: Select }> {
  await sql`select pg_advisory_xact_lock_shared(hashtextextended(${depositLockOf(currency)}, 0))`.execute(db);
  const select = // What staff have taken back was no payment, or not this customer's.
    db
      .selectFrom('transaction.transactions')
      .selectAll()
      .where(sql<boolean>`type = 'Deposit' and bank_line_id is not null and status <> 'Failed'`)
      .where((where) => where.and({ amountMinor, currency })).where(sql<boolean>`amount_minor > (
      select coalesce(sum(amount_minor), 0) from transaction.transactions as reversal
      where reversal.original_id = transactions.id and reversal.kind = 'Reversal' and reversal.status = 'Completed')`);
  return { select };
}

/** The deposit that a statement has booked for the payment which a service reports under the bank's reference. */
export async function lineDepositUnder(
  db: Transaction<TransactionTables>,
  report: Intent,
): Promise<TransactionRow | undefined> {
  const { select } = await bookedByLines(db, report);
  const found = await select
    .where(sql<boolean>`lower(bank_reference) = lower(${report.reference}::text collate "C")`)
    .execute();
  return found.find(
    ({ receiverId }) => report.receiverId === null || receiverId === null || receiverId === report.receiverId,
  );
}

/** An officer has their own words for a payment, so only its customer and amount can tell. */
export async function lineDepositLike(
  db: Transaction<TransactionTables>,
  asked: Intent,
): Promise<TransactionRow | undefined> {
  const { select } = await bookedByLines(db, asked);
  const since = new Date(asked.createdAt.getTime() - NEAR_DAYS * DAY_MS);
  return select.where('receiverId', '=', asked.receiverId).where('createdAt', '>', since).executeTakeFirst();
}
