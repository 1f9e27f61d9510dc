import { type Expression, type ExpressionBuilder, sql, type SqlBool } from 'kysely';
import type { TransactionTables } from '../../engine/transaction.tables';
import type { ExportQuery } from './history.dto';

type Where = ExpressionBuilder<TransactionTables, 'transaction.transactions'>;

export const IN_SUSPENSE = sql<boolean>`(
  suspense_reason is not null and diverted_minor + (
    select coalesce(sum(suspense_minor), 0) from transaction.transactions as correction
    where correction.deposit_id = transactions.id and correction.status = 'Completed'
  ) <> 0
)`;

/** All filters but the periods, the customer and the amount. Each has an index of its own. */
export function matches(where: Where, query: ExportQuery): Expression<SqlBool> {
  const { id, type, status, reference, currency, ruleId, ipAddress, inSuspense, needsSecondApproval } = query;
  const conditions: Expression<SqlBool>[] = [
    where.and({ id, type, status, originalId: query.originalTransactionId, currency, ruleId, ipAddress }),
  ];
  if (reference) conditions.push(where.or({ reference, payoutReference: reference }));
  if (inSuspense) conditions.push(inSuspense === 'true' ? IN_SUSPENSE : where.not(IN_SUSPENSE));
  if (needsSecondApproval) conditions.push(where('needsApproval', '=', needsSecondApproval === 'true'));
  return where.and(conditions);
}

export type Direction = 'asc' | 'desc';

export function directionOf({ order }: ExportQuery): Direction {
  return order === 'oldest' ? 'asc' : 'desc';
}
