import type { Generated, GeneratedAlways, SelectQueryBuilder } from 'kysely';
import type { CheckedType, DECISIONS, RefusalCode, TRANSACTION_STATUSES } from '@app/contracts';
import type { Diversion, Intent } from './transaction.intent';

export type Decision = (typeof DECISIONS)[number];
export type FailureCode =
  | RefusalCode
  | 'receiver_unavailable'
  | 'fraud_declined'
  | 'cancelled'
  | 'expired'
  | 'rejected'
  | 'payout_failed';

export type PayoutResult = 'Paid' | 'Unpaid';

/** Where fraud and the ledger have left it. */
export interface Outcome extends Diversion {
  status: (typeof TRANSACTION_STATUSES)[number];
  ruleId: string | null;
  failureCode: FailureCode | null;
  /** For staff: why the receiver was unavailable. */
  failureCause: RefusalCode | null;
  completedAt: Date | null;
}

export interface TransactionRow extends Intent, Outcome {
  /** The first one stands. */
  decision: Decision | null;
  decidedAt: Date | null;
  decidedBy: string | null;
  decisionReason: string | null;
  /** Who has taken it on to have the bank pay a `Processing` withdrawal, and what they then reported. */
  claimedBy: string | null;
  payoutResult: PayoutResult | null;
  payoutReference: string | null;
  /** For the customer, who never sees `reason`. */
  failureReason: string | null;
}

/** A transaction with the reversals and assignments that draw on its money, but for those that have failed. */
export interface TransactionRecord extends TransactionRow {
  corrections: readonly TransactionRow[];
}

export interface FeeSchedule {
  type: CheckedType;
  currency: string;
  fixedMinor: bigint;
  basisPoints: number;
  minMinor: bigint | null;
  maxMinor: bigint | null;
  version: number;
}

/** A flow adds its own tables, as `request.table.ts` does. */
export interface TransactionTables {
  'transaction.fees': Omit<FeeSchedule, 'version'> & { version: GeneratedAlways<number> };
  'transaction.transactions': TransactionRow & {
    attempts: Generated<number>;
    reportedAt: Generated<Date | null>;
    nextAttemptAt: Generated<Date | null>;
  };
  'transaction.summing': { summedBeforeMs: bigint };
  'transaction.unreportedFailures': { id: string };
}

export type Select = SelectQueryBuilder<TransactionTables, 'transaction.transactions', TransactionRow>;
