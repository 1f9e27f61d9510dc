import { api, type Schemas, unwrap } from '../../shared';
import { isId } from '../kit';
import type { Transaction } from './transaction.rules';

type TransactionPage = Schemas['StaffTransactionPage'];

export async function searchTransactions(
  query: Record<string, string | number | undefined>,
): Promise<TransactionPage> {
  // The route's type also allows for CSV, which is not asked for.
  return (await unwrap(api.GET('/api/v1/admin/transactions', { params: { query } }))) as TransactionPage;
}

/** Null if there is none. */
export async function findTransaction(id: string): Promise<Transaction | null> {
  return isId(id) ? ((await searchTransactions({ id })).items[0] ?? null) : null;
}
