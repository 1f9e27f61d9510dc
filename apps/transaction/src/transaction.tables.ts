import type { Generated } from 'kysely';
import type {
  CheckedType,
  DECISIONS,
  RefusalCode,
  REQUEST_STATUSES,
  SystemAccount,
  TRANSACTION_STATUSES,
  TRANSACTION_TYPES,
} from '@app/contracts';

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

/** What ties an assignment or a reversal to a deposit, or a bank's reversal, that went into `Suspense`. */
export interface SuspenseTies {
  depositId: string | null;
  /** The assignment whose money a reversal takes back, be it of that assignment or of the deposit. */
  assignmentId: string | null;
  /** What it adds to `Suspense`, or if negative takes from it. */
  suspenseMinor: bigint | null;
}

/** What was asked for. It never changes. */
export interface Intent extends SuspenseTies {
  id: string;
  createdAt: Date;
  type: (typeof TRANSACTION_TYPES)[number];
  senderId: string | null;
  senderCustomerNumber: string | null;
  receiverId: string | null;
  /** For a deposit that may go into `Suspense`, whatever was typed. */
  receiverCustomerNumber: string | null;
  /** The side that has no customer. `null` is `Settlement`. */
  account: SystemAccount | null;
  amountMinor: bigint;
  /** What the sender pays on top, priced once. For a reversal, the fee that it gives back. */
  feeMinor: bigint | null;
  maxFeeMinor: bigint | null;
  refundsFee: boolean;
  currency: string;
  description: string | null;
  reference: string | null;
  source: string | null;
  onRefusal: 'Suspense' | null;
  /** The transaction that a reversal undoes, or the deposit that is assigned. */
  originalId: string | null;
  /** The amount that a reversal was asked for with, if any. */
  askedMinor: bigint | null;
  /** The part of a bank's reversal that was not left to reverse. */
  excessMinor: bigint | null;
  paymentRequestId: string | null;
  /** Only a customer's own withdrawal has one. */
  destination: string | null;
  isForced: boolean;
  /** It waits `InReview` for a second officer. */
  needsApproval: boolean;
  /** An officer's reason for asking, or else later for a decision. */
  reason: string | null;
  callerId: string;
  idempotencyKey: string | null;
  ipAddress: string | null;
}

/** Where fraud and the ledger have left it. */
export interface Outcome {
  status: (typeof TRANSACTION_STATUSES)[number];
  ruleId: string | null;
  failureCode: FailureCode | null;
  /** For staff: why the receiver was unavailable. */
  failureCause: RefusalCode | null;
  /** Why it went into `Suspense`, and how much of it: negative if the bank has taken that money. */
  suspenseReason: RefusalCode | 'receiver_not_found' | 'amount_exceeds_remainder' | null;
  parkedMinor: bigint | null;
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
}

export interface PaymentRequestRow {
  id: string;
  status: (typeof REQUEST_STATUSES)[number];
  requesterId: string;
  requesterCustomerNumber: string;
  /** `null` lets anyone pay who has the id. */
  askedCustomerNumber: string | null;
  /** Who was asked, or else who has paid. */
  payerCustomerNumber: string | null;
  amountMinor: bigint;
  currency: string;
  description: string | null;
  idempotencyKey: string | null;
  transactionId: string | null;
  expiresAt: Date | null;
  createdAt: Date;
}

export interface TransactionTables {
  'transaction.fees': FeeSchedule;
  'transaction.paymentRequests': PaymentRequestRow;
  'transaction.transactions': TransactionRow & {
    attempts: Generated<number>;
    reportedAt: Generated<Date | null>;
    nextAttemptAt: Generated<Date | null>;
  };
  'transaction.summing': { closedBeforeMs: bigint; summedBeforeMs: bigint };
  'transaction.uncounted': { id: string };
  'transaction.owedDiscounts': { id: string };
}
