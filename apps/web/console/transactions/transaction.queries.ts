import { useQuery } from '@tanstack/react-query';
import { api, ApiProblem, type Schemas, unwrap } from '../../shared';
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

/** A dialog shows a transaction as it was when it opened. This refuses to go on if that has become untrue. */
export async function refuseIfChanged(
  shown: Transaction,
  field: keyof Transaction,
  detail: string,
): Promise<void> {
  if ((await findTransaction(shown.id))?.[field] !== shown[field]) throw new ApiProblem(409, { detail });
}

/** Reversals and assignments that are under way have a part of it, which no field shows. */
export async function refuseWhileFollowed({ id }: Transaction): Promise<void> {
  const waiting = await Promise.all(
    ['Pending', 'InReview'].map((status) =>
      searchTransactions({ originalTransactionId: id, status, limit: 1 }),
    ),
  );
  if (waiting.some(({ items }) => items.length > 0))
    throw new ApiProblem(409, {
      detail: 'A reversal or an assignment of this is under way. It must end first.',
    });
}

/** The numbers of the customers who still have some of what went into Suspense. */
export async function assigneesOf({ id }: Transaction): Promise<string[]> {
  const { items } = await searchTransactions({
    originalTransactionId: id,
    type: 'Assignment',
    status: 'Completed',
  });
  const kept = items.filter(({ amount, reversedAmount }) => amount !== reversedAmount);
  return [...new Set(kept.flatMap(({ receiverCustomerNumber }) => receiverCustomerNumber ?? []))];
}

const MAX_WAITING = 200;

/** The assignment or reversal of it that waits for a second officer. All rows of a queue share one request. */
export function useWaitingCorrection({ id }: Transaction): Transaction | undefined {
  const { data } = useQuery({
    queryKey: ['waiting-corrections'],
    queryFn: () =>
      searchTransactions({
        status: 'InReview',
        needsSecondApproval: 'true',
        order: 'oldest',
        limit: MAX_WAITING,
      }),
    refetchInterval: 30_000,
  });
  return data?.items.find(({ originalTransactionId }) => originalTransactionId === id);
}

/** Those of a type that have this reference in any letter case, and have not failed. */
export async function holdersOf(reference: string, type: Transaction['type']): Promise<Transaction[]> {
  const { items } = await searchTransactions({ reference, type });
  return items.filter(({ status }) => status !== 'Failed');
}
