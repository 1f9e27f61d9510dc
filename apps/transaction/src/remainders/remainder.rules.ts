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
  parkedMinor,
}: Pick<TransactionRow, 'id' | 'depositId' | 'parkedMinor'>): string {
  return parkedMinor === null ? (depositId ?? id) : id;
}

/** What `relatives` take back of a transaction. Reversing an assigned deposit takes back of the assignment too. */
export function reversedOf({ id }: { id: string }, relatives: Rows): bigint {
  return total(relatives, ({ type, originalId, assignmentId, amountMinor, excessMinor, suspenseMinor }) => {
    if (type !== 'Reversal') return false;
    const takenMinor = amountMinor - (excessMinor ?? 0n);
    return originalId === id ? takenMinor : assignmentId === id && takenMinor + (suspenseMinor ?? 0n);
  });
}

/** What `relatives` leave of a transaction in `Suspense`. Money that is on its way back there has not arrived yet. */
export function suspenseOf({ parkedMinor }: Pick<TransactionRow, 'parkedMinor'>, relatives: Rows): bigint {
  if (parkedMinor === null) return 0n;
  const counts = (row: TransactionRow): boolean =>
    isCompleted(row) || (row.suspenseMinor ?? 0n) * parkedMinor < 0n;
  return parkedMinor + total(relatives, (row) => counts(row) && (row.suspenseMinor ?? 0n));
}
