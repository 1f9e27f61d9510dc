import type { RefusalCode } from '@app/contracts';

export const TRANSACTION_TYPES = ['Transfer', 'Deposit', 'Withdrawal', 'Reversal'] as const;
export const TRANSACTION_STATUSES = ['Pending', 'InReview', 'Completed', 'Failed'] as const;
export const DECISIONS = ['Approved', 'Rejected'] as const;

export type FailureCode = RefusalCode | 'receiver_unavailable' | 'fraud_declined';

/** What was asked for. It never changes. A side without a customer is the system account. */
export interface Intent {
  id: string;
  createdAt: Date;
  type: (typeof TRANSACTION_TYPES)[number];
  senderId: string | null;
  senderCustomerNumber: string | null;
  receiverId: string | null;
  receiverCustomerNumber: string | null;
  amountMinor: bigint;
  currency: string;
  description: string | null;
  reference: string | null;
  /** The transaction that a reversal undoes. */
  originalId: string | null;
  /** An officer's reason for a reversal, or later for a decision. */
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
  completedAt: Date | null;
}

export interface TransactionRow extends Intent, Outcome {
  decision: (typeof DECISIONS)[number] | null;
  decidedAt: Date | null;
}

export interface TransactionTables {
  'transaction.transactions': TransactionRow & { attempts: number; nextAttemptAt: Date | null };
}
