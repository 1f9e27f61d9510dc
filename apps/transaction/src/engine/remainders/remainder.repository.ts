import { type Kysely, sql, type Transaction } from 'kysely';
import type { TransactionRecord, TransactionRow, TransactionTables } from '../transaction.tables';
import { isCompleted, rootIdOf } from './remainder.rules';

type Related = Pick<TransactionRow, 'id' | 'status' | 'suspenseReason' | 'depositId' | 'divertedMinor'>;

/** In SQL, whether `withCorrections` could find any for the row called `page`. Few have some. */
export const MAY_HAVE_CORRECTIONS = `(
  page."suspenseReason" is not null or page."depositId" is not null
  or (select true from transaction.transactions where original_id = page.id limit 1) is not null
)`;

/** Only the voiding of a statement reverses a reversal, and then all of it. */
export const IS_UNDONE = `(type = 'Reversal' and exists (
  select from transaction.transactions as undoing where undoing.original_id = transactions.id and undoing.status = 'Completed'
    and undoing.type = 'Reversal' and transactions.diverted_minor is null))`;

const touchesSuspense = ({ suspenseReason, depositId }: Related): boolean =>
  (suspenseReason ?? depositId) !== null;

/** One statement for all rows. */
export async function withCorrections<Row extends Related>(
  db: Kysely<TransactionTables>,
  rows: Row[],
): Promise<(Row & Pick<TransactionRecord, 'corrections'>)[]> {
  const completed = rows.filter(isCompleted);
  const originalIds = completed.filter((row) => !touchesSuspense(row)).map(({ id }) => id);
  const depositIds = completed.filter(touchesSuspense).map(rootIdOf);
  const found =
    completed.length === 0
      ? []
      : await db
          .selectFrom('transaction.transactions')
          .selectAll()
          .where(sql<boolean>`(original_id = any(${originalIds}) or deposit_id = any(${depositIds}))`)
          .where('status', '<>', 'Failed')
          .where(sql.raw<boolean>(`not ${IS_UNDONE}`))
          .execute();
  return rows.map((row) =>
    Object.assign(row, {
      corrections: found.filter((each) => (each.depositId ?? each.originalId) === rootIdOf(row)),
    }),
  );
}

/**
 * A completed transaction's corrections, to which nobody else can add until `db` ends. What is left of it is worked out
 * from them, so one that fails gives its share back with no further step.
 */
export async function lockCorrections(
  db: Transaction<TransactionTables>,
  original: TransactionRow,
): Promise<TransactionRecord> {
  await db
    .selectFrom('transaction.transactions')
    .select('id')
    .where('id', '=', rootIdOf(original))
    .forNoKeyUpdate()
    .execute();
  return (await withCorrections(db, [{ ...original }]))[0] as TransactionRecord;
}
