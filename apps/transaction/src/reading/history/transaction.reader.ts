import { sql } from 'kysely';
import type { Leg } from '@app/contracts';
import type { Database } from '@app/platform';
import { labelsOf, postedPartyOf } from '../../engine/driving/outcome.rules';
import { kindOf } from '../../engine/transaction.kinds';
import type { TransactionRow, TransactionTables } from '../../engine/transaction.tables';

export interface RecordedTerms extends Pick<TransactionRow, 'id' | 'status' | 'isForced' | 'completedAt'> {
  /** `parties` are where the ledger may have the leg: a customer's id, an account's name, or `null` for nowhere. */
  legs: { parties: (string | null)[]; currency: string; amountMinor: bigint }[];
}

/** Up to `limit` transactions, starting with an id, for comparing with the ledger's postings. */
export async function transactionsFrom(
  db: Database<TransactionTables>,
  id: string,
  limit: number,
): Promise<RecordedTerms[]> {
  const rows = await db
    .selectFrom('transaction.transactions')
    .selectAll()
    .where('id', '>=', id)
    .orderBy('id')
    .limit(limit)
    .execute();
  return rows.map((row) => ({
    ...row,
    legs: kindOf(row)
      .legs(row)
      .map((leg) => ({ ...leg, parties: partiesOf(leg, row) })),
  }));
}

export type RecordedLabels = ReturnType<typeof labelsOf> &
  Pick<TransactionRow, 'id' | 'senderCustomerNumber' | 'receiverCustomerNumber'>;

/** For comparing with the ledger's entries. */
export async function labelsOfTransactions(
  db: Database<TransactionTables>,
  ids: string[],
): Promise<RecordedLabels[]> {
  const rows = await db
    .selectFrom('transaction.transactions')
    .select([
      'id',
      'type',
      'description',
      'reference',
      'payoutReference',
      'senderCustomerNumber',
      'receiverCustomerNumber',
    ])
    .where(sql<boolean>`id = any(${ids})`)
    .execute();
  return rows.map((row) => Object.assign(row, labelsOf(row)));
}

function partiesOf(leg: Leg, row: TransactionRow): (string | null)[] {
  const isCompleted = row.status === 'Completed';
  const { customerId, account } = isCompleted ? postedPartyOf(leg, row) : leg;
  const party = customerId ?? account ?? null;
  return leg.orSuspense && !isCompleted ? [party, 'Suspense', null] : [party];
}
