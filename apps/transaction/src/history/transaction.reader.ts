import type { Database } from '@app/platform';
import type { TransactionRow, TransactionTables } from '../transaction.tables';

export type RecordedTerms = Pick<
  TransactionRow,
  'id' | 'status' | 'senderId' | 'receiverId' | 'amountMinor' | 'currency'
>;

/** Up to `limit` transactions, starting with an id, for comparing with the ledger's postings. */
export function transactionsFrom(
  db: Database<TransactionTables>,
  id: string,
  limit: number,
): Promise<RecordedTerms[]> {
  return db
    .selectFrom('transaction.transactions')
    .select(['id', 'status', 'senderId', 'receiverId', 'amountMinor', 'currency'])
    .where('id', '>=', id)
    .orderBy('id')
    .limit(limit)
    .execute();
}
