import { type Kysely, type SelectQueryBuilder, sql } from 'kysely';
import type { REPORT_OUTCOMES, REPORT_REASONS } from '@app/contracts';
import { TransactionTables } from '../transaction.tables';

/** A customer's word that a payment of theirs was wrong. */
export interface ReportRow {
  id: string;
  transactionId: string;
  customerNumber: string;
  amountMinor: bigint;
  currency: string;
  reason: (typeof REPORT_REASONS)[number];
  description: string | null;
  /** Where the report came from. */
  ipAddress: string | null;
  outcome: (typeof REPORT_OUTCOMES)[number] | null;
  answer: string | null;
  /** The reversal or the adjustment that `Refunded` rests on, or the payment itself if it has failed. */
  refundId: string | null;
  resolvedBy: string | null;
  createdAt: Date;
  resolvedAt: Date | null;
}

declare module '../transaction.tables' {
  interface TransactionTables {
    'transaction.reports': ReportRow;
  }
}

export function openReports(
  db: Kysely<TransactionTables>,
): SelectQueryBuilder<TransactionTables, 'transaction.reports', ReportRow> {
  return db.selectFrom('transaction.reports').selectAll().where('outcome', 'is', null);
}

/** For a query of transactions. */
export const HAS_OPEN_REPORT = sql<boolean>`exists (
  select from transaction.reports where transaction_id = transactions.id and outcome is null)`;
