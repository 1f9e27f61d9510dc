import { sql, type Transaction } from 'kysely';
import type { AuditTrail } from '@app/platform';
import type {
  PayoutResult,
  TransactionRecord,
  TransactionRow,
  TransactionTables,
} from '../transaction.tables';

export const RESULT_ACTIONS = { Paid: 'transaction.settle', Unpaid: 'transaction.fail_payout' };

export type Report = Pick<TransactionRow, 'payoutReference' | 'reason' | 'failureReason'> & {
  payoutResult: PayoutResult;
};

export async function lockTransaction(
  db: Transaction<TransactionTables>,
  id: string,
): Promise<TransactionRecord> {
  const all = db.selectFrom('transaction.transactions').selectAll().forNoKeyUpdate();
  return { ...(await all.where('id', '=', id).executeTakeFirstOrThrow()), corrections: [] };
}

/** Makes a locked, `Processing` withdrawal `Pending`, so the bank's result is carried out whatever fails. */
export async function storeResult(
  db: Transaction<TransactionTables>,
  audit: AuditTrail,
  row: TransactionRecord,
  report: Report,
): Promise<TransactionRecord> {
  const { payoutResult, payoutReference, reason, failureReason } = report;
  const change = {
    status: 'Pending',
    payoutResult,
    payoutReference,
    failureReason,
    reason: reason ?? row.reason,
  } as const;
  await db
    .updateTable('transaction.transactions')
    .set({ ...change, reportedAt: sql`now()`, attempts: 0, nextAttemptAt: sql`default` })
    .where('id', '=', row.id)
    .execute();
  await audit.record(db, {
    action: RESULT_ACTIONS[payoutResult],
    subjectId: row.id,
    before: { status: row.status },
    after: { payoutResult, reference: payoutReference, ...(failureReason && { failureReason }) },
    reason,
  });
  return { ...row, ...change };
}
