import { z } from 'zod';
import { shown } from '@app/platform';

export const TRANSACTION_TYPES = [
  'Transfer',
  'Deposit',
  'Withdrawal',
  'Reversal',
  'Adjustment',
  'Assignment',
  'OwnFunds',
  'Exchange',
] as const;
export const TRANSACTION_STATUSES = ['Pending', 'InReview', 'Processing', 'Completed', 'Failed'] as const;
export const DECISIONS = ['Approved', 'Rejected', 'Cancelled', 'Expired'] as const;

/** What every caller sees of a transaction. */
export const transactionFields = {
  id: shown.id,
  type: z.enum(TRANSACTION_TYPES),
  status: z.enum(TRANSACTION_STATUSES),
  senderCustomerNumber: z.string().nullable(),
  receiverCustomerNumber: z.string().nullable(),
  amount: z.string(),
  currency: z.string(),
  toAmount: z
    .string()
    .nullable()
    .meta({ description: 'What an exchange buys, or what its reversal takes back.' }),
  toCurrency: z.string().nullable(),
  rate: z.string().nullable().meta({ description: 'Units of `toCurrency` for one of `currency`.' }),
  description: z.string().nullable(),
  reference: z.string().nullable(),
  originalTransactionId: shown.id
    .nullable()
    .meta({ description: 'What a reversal undoes, or an assignment assigns.' }),
  failureCode: z.string().nullable(),
  failureReason: z
    .string()
    .nullable()
    .meta({ description: 'Why the bank did not pay a withdrawal, in words for its customer.' }),
  createdAt: shown.time,
  completedAt: shown.time
    .nullable()
    .meta({ description: 'When the ledger booked it: the time of its entries.' }),
  reversedAmount: z.string().meta({ description: 'What completed reversals have taken back of it.' }),
  source: z.string().nullable(),
  suspenseReason: z
    .string()
    .nullable()
    .meta({ description: 'Why its money went into `Suspense`, and not to its customer.' }),
  fee: z.string().meta({
    description:
      'What the sender pays on top; nothing once it has failed. For a reversal, the fee that it gives back.',
  }),
  destination: z.string().nullable().meta({ description: "Where a customer's withdrawal is to be paid." }),
  paymentRequestId: shown.id.nullable(),
  feeRefunded: z.boolean().meta({ description: 'A completed reversal has given its fee back.' }),
};

export const transactionExample = {
  id: '019b3a52-7c10-7e44-8a1b-5d0c9f2e6a71',
  type: 'Transfer',
  status: 'Completed',
  senderCustomerNumber: '70135421',
  receiverCustomerNumber: '48291736',
  amount: '12.50',
  currency: 'USD',
  toAmount: null,
  toCurrency: null,
  rate: null,
  description: 'Lunch',
  reference: null,
  originalTransactionId: null,
  failureCode: null,
  failureReason: null,
  createdAt: '2026-01-31T09:30:00.000Z',
  completedAt: '2026-01-31T09:30:00.012Z',
  reversedAmount: '0.00',
  source: null,
  suspenseReason: null,
  fee: '0.00',
  destination: null,
  paymentRequestId: null,
  feeRefunded: false,
};

/** It names a person, and so is in no event. */
export const payoutAccount = z
  .object({ name: z.string(), iban: z.string(), bic: z.string().nullable() })
  .nullable();

/** What only staff see. */
export const staffTransactionFields = {
  ruleId: shown.id.nullable().meta({ description: 'The fraud rule that fired.' }),
  failureCause: z.string().nullable().meta({ description: 'Why the receiver was unavailable.' }),
  ipAddress: z.string().nullable(),
  decision: z
    .enum(DECISIONS)
    .nullable()
    .meta({ description: 'What was asked of the ledger. `status` says what came of it.' }),
  decidedAt: shown.time.nullable(),
  reason: z
    .string()
    .nullable()
    .meta({ description: "The officer's reason for asking, or else for a decision." }),
  force: z.boolean(),
  account: z
    .string()
    .nullable()
    .meta({ description: "The operator's account on the side that has no customer, such as `Settlement`." }),
  toAccount: z.string().nullable().meta({
    description:
      'Where neither side has a customer: the account that is credited, while `account` is debited.',
  }),
  bankLineId: shown.id.nullable().meta({ description: "The statement's line that booked it." }),
  suspenseAmount: z
    .string()
    .meta({ description: 'What is still in `Suspense` of it. Negative if the bank has taken that money.' }),
  needsSecondApproval: z.boolean(),
  createdBy: z
    .string()
    .meta({ description: 'The login id of the customer, officer or service that asked for it.' }),
  decidedBy: z.string().nullable(),
  decisionReason: z.string().nullable(),
  claimedBy: z.string().nullable(),
};

export const staffTransactionExample = {
  ruleId: null,
  failureCause: null,
  ipAddress: '203.0.113.7',
  decision: null,
  decidedAt: null,
  reason: null,
  force: false,
  account: null,
  toAccount: null,
  bankLineId: null,
  suspenseAmount: '0.00',
  needsSecondApproval: false,
  createdBy: '3d5e8f10-6b2a-4c97-b1e4-7a9c0d2f5e38',
  decidedBy: null,
  decisionReason: null,
  claimedBy: null,
};
