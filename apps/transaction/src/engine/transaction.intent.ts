import type { RefusalCode, SystemAccount, TRANSACTION_TYPES } from '@app/contracts';

/** What was asked for. All kinds share one table, in which the fields that a kind does not use stay empty. */
export interface Intent {
  id: string;
  createdAt: Date;
  /** Rows of formats 1 and 2 have none: ask `kindOf`. */
  kind: string | null;
  type: (typeof TRANSACTION_TYPES)[number];
  senderId: string | null;
  senderCustomerNumber: string | null;
  receiverId: string | null;
  /** For a deposit that may go into `Suspense`, whatever was typed. */
  receiverCustomerNumber: string | null;
  /** The side that has no customer. `null` is `Settlement`. */
  account: SystemAccount | null;
  /** Where neither side has one: the account that is credited. */
  toAccount: SystemAccount | null;
  amountMinor: bigint;
  /** What the sender pays on top, priced once. For a reversal, the fee that it gives back. */
  feeMinor: bigint | null;
  maxFeeMinor: bigint | null;
  currency: string;
  /** What an exchange buys, or what its reversal takes back, and the rate as it was shown. */
  toAmountMinor: bigint | null;
  toCurrency: string | null;
  rate: string | null;
  quoteId: string | null;
  description: string | null;
  /** It is unique within its type and its `source`. */
  reference: string | null;
  source: string | null;
  /** If it fails, its reference can be used again. */
  freesReference: boolean;
  isForced: boolean;
  /** It waits `InReview` for a second officer. */
  needsApproval: boolean;
  /** An officer's reason for asking, or else later for a decision. */
  reason: string | null;
  callerId: string;
  idempotencyKey: string | null;
  ipAddress: string | null;
  /** That of its request, if it is being kept, for a worker to go on with. */
  trace: string | null;

  /** The payment request that a transfer pays. */
  paymentRequestId: string | null;
  /** Where the bank is to pay a payout. */
  destination: string | null;
  /** With these, `destination` is an IBAN. */
  payeeName: string | null;
  payeeBic: string | null;
  /** Who paid a deposit in, as the bank tells it. */
  payerName: string | null;
  payerAccount: string | null;
  /** The statement's line that books it, and the bank's own reference for that line. */
  bankLineId: string | null;
  bankReference: string | null;
  /** With `Suspense`, money that no wallet can take goes there. Otherwise it fails: `Fail` if a service asked for that. */
  onRefusal: 'Suspense' | 'Fail' | null;

  /** The transaction that a reversal undoes, or that is assigned. */
  originalId: string | null;
  /** The amount that a reversal was asked for with, if any. */
  askedMinor: bigint | null;
  refundsFee: boolean;
  /** The part of a bank's reversal that was not left to reverse. */
  excessMinor: bigint | null;
  /** The transaction in `Suspense` whose money it moves. */
  depositId: string | null;
  /** The assignment whose money a reversal takes back, whether it reverses that assignment or the deposit. */
  assignmentId: string | null;
  /** What a reversal or an assignment adds to `Suspense`, or if negative takes from it. */
  suspenseMinor: bigint | null;
}

/** Why a transaction went into `Suspense`, and how much of it: negative if the bank has taken that money. */
export interface Diversion {
  suspenseReason: RefusalCode | 'receiver_not_found' | 'amount_exceeds_remainder' | null;
  divertedMinor: bigint | null;
}
