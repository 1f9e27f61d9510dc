import type { TransactionRow } from '../transaction.tables';

type Rows = readonly TransactionRow[];

function total(rows: Rows, part: (row: TransactionRow) => bigint | false): bigint {
  return rows.reduce((sum, row) => sum + (part(row) || 0n), 0n);
}

export const isCompleted = ({ status }: TransactionRow): boolean => status === 'Completed';

/** The transaction whose lock guards what is left of this one: a deposit in `Suspense` guards its assignments too. */
export function rootIdOf({ id, depositId }: TransactionRow): string {
  return depositId ?? id;
}

/** What `relatives` take back of a transaction. Reversing an assigned deposit takes back of the assignment too. */
export function reversedOf({ id }: TransactionRow, relatives: Rows): bigint {
  return total(relatives, ({ type, originalId, assignmentId, amountMinor, suspenseMinor }) => {
    if (type !== 'Reversal') return false;
    return originalId === id ? amountMinor : assignmentId === id && amountMinor + (suspenseMinor ?? 0n);
  });
}

/** What `relatives` leave of a deposit in `Suspense`. Money that is on its way back there has not arrived yet. */
export function suspenseOf({ suspenseReason, amountMinor }: TransactionRow, relatives: Rows): bigint {
  if (suspenseReason === null) return 0n;
  const counts = (row: TransactionRow): boolean => isCompleted(row) || (row.suspenseMinor ?? 0n) < 0n;
  return amountMinor + total(relatives, (row) => counts(row) && (row.suspenseMinor ?? 0n));
}
