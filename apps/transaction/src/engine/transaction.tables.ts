import type { Generated, GeneratedAlways, SelectQueryBuilder } from 'kysely';
import type { DECISIONS, KycStatus, RefusalCode, SentType, TRANSACTION_STATUSES } from '@app/contracts';
import type { Diversion, Intent } from './transaction.intent';

export type Decision = (typeof DECISIONS)[number];
export type FailureCode =
  RefusalCode | 'receiver_unavailable' | 'cancelled' | 'expired' | 'rejected' | 'payout_failed';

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
  /** The payout file that has claimed it. */
  payoutFileId: string | null;
  /** That file has been fetched, and so may be at the bank. */
  isHandedOver: boolean;
  /** An officer's report that it will not be paid all the same, which waits for a second officer. */
  failureRequest: { requestedBy: string; reason: string; failureReason: string } | null;
}

/** A transaction with the reversals and assignments that draw on its money, but for those that have failed. */
export interface TransactionRecord extends TransactionRow {
  corrections: readonly TransactionRow[];
}

export interface FeeSchedule {
  type: SentType;
  currency: string;
  fixedMinor: bigint;
  basisPoints: number;
  minMinor: bigint | null;
  maxMinor: bigint | null;
  version: number;
}

export interface Limit {
  kycStatus: KycStatus;
  currency: string;
  maxBalanceMinor: bigint;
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
  /** What else counts against an officer's limit: the top-ups of the statements that they have uploaded. */
  'transaction.allowances': {
    id: string;
    callerId: string;
    currency: string;
    amountMinor: bigint;
    createdAt: Date;
  };
  'transaction.bankNews': { id: string; position: bigint };
  'transaction.payoutFiles': { id: string };
  'transaction.limits': Omit<Limit, 'version'> & { version: GeneratedAlways<number> };
  'transaction.summing': { summedBeforeMs: bigint };
  'transaction.unreportedFailures': { id: string };
}

export type Select = SelectQueryBuilder<TransactionTables, 'transaction.transactions', TransactionRow>;
