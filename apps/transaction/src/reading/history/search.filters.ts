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

/**
 * PostgreSQL has no statistics for these indexes, and to fill a page in order it would walk through all ids. The
 * subquery has no order and no limit to tempt it. Under "C", as the columns are, no server's locale changes a letter.
 */
function hasReference(reference: string): Expression<SqlBool> {
  const lowered = sql`lower(${reference}::text collate "C")`;
  return sql`id = any(array(
    select id from transaction.transactions
    where lower(reference) = ${lowered} or lower(payout_reference) = ${lowered}
  ))`;
}

function hasShortId(shortId: string): Expression<SqlBool> {
  const start = shortId.slice(0, 8);
  return sql`(
    id between ${start.padEnd(32, '0')} and ${start.padEnd(32, 'f')} and right(id::text, 8) = ${shortId.slice(-8)}
  )`;
}

/** All filters but the periods, the customer and the amount. Each has an index of its own. */
export function matches(where: Where, query: ExportQuery): Expression<SqlBool> {
  const { id, type, status, reference, currency, ruleId, ipAddress, inSuspense, needsSecondApproval } = query;
  const conditions: Expression<SqlBool>[] = [
    where.and({ id, type, status, originalId: query.originalTransactionId, currency, ruleId, ipAddress }),
  ];
  if (reference) conditions.push(hasReference(reference));
  if (query.shortId) conditions.push(hasShortId(query.shortId));
  if (inSuspense) conditions.push(inSuspense === 'true' ? IN_SUSPENSE : where.not(IN_SUSPENSE));
  if (needsSecondApproval) conditions.push(where('needsApproval', '=', needsSecondApproval === 'true'));
  return where.and(conditions);
}

export type Direction = 'asc' | 'desc';

export function directionOf({ order }: ExportQuery): Direction {
  return order === 'oldest' ? 'asc' : 'desc';
}
