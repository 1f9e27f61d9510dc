import type { GeneratedAlways, Generated } from 'kysely';
import type { CheckedType, DECISIONS, RefusalCode, TRANSACTION_STATUSES } from '@app/contracts';
import type { AssignmentIntent } from './assignments/assignment.kind';
import type { DepositIntent } from './deposits/deposit.kind';
import type { PayoutIntent, PayoutProgress } from './payouts/payout.kind';
import type { PaymentRequestRow } from './requests/request.table';
import type { ReversalIntent } from './reversals/reversal.kind';
import type { Parking } from './transaction.intent';
import type { TransferIntent } from './transfers/transfer.kind';

export type Decision = (typeof DECISIONS)[number];
export type FailureCode =
  | RefusalCode
  | 'receiver_unavailable'
  | 'fraud_declined'
  | 'cancelled'
  | 'expired'
  | 'rejected'
  | 'payout_failed';

/** An intent as it is stored. All kinds share one table, in which the other kinds' fields stay empty. */
export type Intent = TransferIntent & DepositIntent & PayoutIntent & ReversalIntent & AssignmentIntent;

/** Where fraud and the ledger have left it. */
export interface Outcome extends Parking {
  status: (typeof TRANSACTION_STATUSES)[number];
  ruleId: string | null;
  failureCode: FailureCode | null;
  /** For staff: why the receiver was unavailable. */
  failureCause: RefusalCode | null;
  completedAt: Date | null;
}

export interface TransactionRow extends Intent, Outcome, PayoutProgress {
  /** The first one stands. */
  decision: Decision | null;
  decidedAt: Date | null;
  decidedBy: string | null;
  decisionReason: string | null;
}

/** A transaction with the reversals and assignments that draw on its money, but for those that have failed. */
export interface TransactionRecord extends TransactionRow {
  relatives: readonly TransactionRow[];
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

export interface TransactionTables {
  'transaction.fees': Omit<FeeSchedule, 'version'> & { version: GeneratedAlways<number> };
  'transaction.paymentRequests': PaymentRequestRow;
  'transaction.transactions': TransactionRow & {
    attempts: Generated<number>;
    reportedAt: Generated<Date | null>;
    nextAttemptAt: Generated<Date | null>;
  };
  'transaction.summing': { summedBeforeMs: bigint };
  'transaction.owedDiscounts': { id: string };
}
