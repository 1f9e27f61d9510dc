import type { CheckedType, Leg, RefusalCode, SystemAccount, TRANSACTION_TYPES } from '@app/contracts';

/** What was asked for, as far as all kinds share it. A flow's `*.kind.ts` adds the fields that are its own. */
export interface CommonIntent {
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
  currency: string;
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
}

/** Why a transaction went into `Suspense`, and how much of it: negative if the bank has taken that money. */
export interface Parking {
  suspenseReason: RefusalCode | 'receiver_not_found' | 'amount_exceeds_remainder' | null;
  parkedMinor: bigint | null;
}

/** What the shared steps need to know of a flow's transactions. `Own` is the flow's intent. */
export interface Kind<Own extends CommonIntent = CommonIntent> {
  type: CommonIntent['type'];
  /** Where two kinds share a type, one of them names a field that is `null` in the other. */
  markedBy?: keyof Own;
  legs: (intent: Own) => Leg[];
  /** What must be equal for one request to repeat another: all that was sent, and nothing that was worked out. */
  terms: (keyof Own)[];
  /** What of it is in `Suspense` once it is posted. `diverted` is why a wallet could not take its leg. */
  parking?: (intent: Own, diverted?: RefusalCode) => Parking | undefined;

  /** A customer sends it, as this type. Fraud rules judge it, it can expire, and it is its own audit record. */
  sentAs?: CheckedType;
  /** Its money is not posted at once, but set aside for a bank to pay. */
  waitsForBank?: true;
  /** Its payer sees it only once it is completed: a try that failed would warn a suspect. */
  isDiscreet?: true;
  /** It reports money that the bank has already moved, so cancelling would leave that in no account. */
  isFact?: true;
  /** It cannot be reversed. */
  isFinal?: true;
}

/** The terms of a request that names its own parties and amount. */
export const MOVEMENT_TERMS = [
  'senderCustomerNumber',
  'receiverCustomerNumber',
  'amountMinor',
  'currency',
  'description',
] as const;
