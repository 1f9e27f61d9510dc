import type { TransactionRow } from '../transaction.tables';

type Rows = readonly TransactionRow[];

function total(rows: Rows, part: (row: TransactionRow) => bigint | false): bigint {
  return rows.reduce((sum, row) => sum + (part(row) || 0n), 0n);
}

export const isCompleted = ({ status }: Pick<TransactionRow, 'status'>): boolean => status === 'Completed';

/** The transaction whose lock guards what is left of this one: a deposit in `Suspense` guards its assignments too. */
export function rootIdOf({
  id,
  depositId,
  divertedMinor,
}: Pick<TransactionRow, 'id' | 'depositId' | 'divertedMinor'>): string {
  return divertedMinor === null ? (depositId ?? id) : id;
}

/** What `corrections` take back of a transaction. Reversing an assigned deposit takes back of the assignment too. */
export function reversedOf({ id }: { id: string }, corrections: Rows): bigint {
  return total(corrections, ({ type, originalId, assignmentId, amountMinor, excessMinor, suspenseMinor }) => {
    if (type !== 'Reversal') return false;
    const takenMinor = amountMinor - (excessMinor ?? 0n);
    return originalId === id ? takenMinor : assignmentId === id && takenMinor + (suspenseMinor ?? 0n);
  });
}

/** What `corrections` leave of a transaction in `Suspense`. Money that is on its way back there has not arrived yet. */
export function suspenseOf(
  { divertedMinor }: Pick<TransactionRow, 'divertedMinor'>,
  corrections: Rows,
): bigint {
  if (divertedMinor === null) return 0n;
  const counts = (row: TransactionRow): boolean =>
    isCompleted(row) || (row.suspenseMinor ?? 0n) * divertedMinor < 0n;
  return divertedMinor + total(corrections, (row) => counts(row) && (row.suspenseMinor ?? 0n));
}
