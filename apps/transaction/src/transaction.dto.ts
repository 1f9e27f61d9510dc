import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { formatAmount } from '@app/money';
import { pageOf, shown } from '@app/platform';
import { isCompleted, reversedOf, suspenseOf } from './remainders/remainder.rules';
import {
  DECISIONS,
  TRANSACTION_STATUSES,
  TRANSACTION_TYPES,
  type TransactionRecord,
} from './transaction.tables';

const fields = {
  id: shown.id,
  type: z.enum(TRANSACTION_TYPES),
  status: z.enum(TRANSACTION_STATUSES),
  senderCustomerNumber: z.string().nullable(),
  receiverCustomerNumber: z.string().nullable(),
  amount: z.string(),
  currency: z.string(),
  description: z.string().nullable(),
  reference: z.string().nullable(),
  originalTransactionId: shown.id
    .nullable()
    .meta({ description: 'What a reversal undoes, or an assignment assigns.' }),
  failureCode: z.string().nullable(),
  createdAt: shown.time,
  completedAt: shown.time.nullable(),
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
};

const example = {
  id: '019b3a52-7c10-7e44-8a1b-5d0c9f2e6a71',
  type: 'Transfer',
  status: 'Completed',
  senderCustomerNumber: '70135421',
  receiverCustomerNumber: '48291736',
  amount: '12.50',
  currency: 'USD',
  description: 'Lunch',
  reference: null,
  originalTransactionId: null,
  failureCode: null,
  createdAt: '2026-01-31T09:30:00.000Z',
  completedAt: '2026-01-31T09:30:00.012Z',
  reversedAmount: '0.00',
  source: null,
  suspenseReason: null,
  fee: '0.00',
  destination: null,
  paymentRequestId: null,
};

/** For the routes that can answer 202. */
export const exampleChanges = { 202: { status: 'Pending', completedAt: null } };

const counterpartyName = z
  .string()
  .nullable()
  .meta({ description: "The other customer's first name, and the initial of their last." });

const transaction = z
  .object({ ...fields, counterpartyName })
  .meta({ id: 'Transaction', example: { ...example, counterpartyName: 'Second C.' } });

const staffTransaction = z
  .object({
    ...fields,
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
  })
  .meta({
    id: 'StaffTransaction',
    example: {
      ...example,
      ruleId: null,
      failureCause: null,
      ipAddress: '203.0.113.7',
      decision: null,
      decidedAt: null,
      reason: null,
      force: false,
      suspenseAmount: '0.00',
      needsSecondApproval: false,
      createdBy: '3d5e8f10-6b2a-4c97-b1e4-7a9c0d2f5e38',
      decidedBy: null,
      decisionReason: null,
      claimedBy: null,
    },
  });

export class TransactionDto extends createZodDto(transaction) {}
export class TransactionPageDto extends createZodDto(pageOf(transaction)) {}
export class StaffTransactionDto extends createZodDto(staffTransaction) {}
export class StaffTransactionPageDto extends createZodDto(pageOf(staffTransaction)) {}

/** What every caller sees, and all that an adapter does. */
export type CommonView = Omit<TransactionDto, 'counterpartyName'>;

export function toTransaction(row: TransactionRecord): CommonView {
  return {
    id: row.id,
    type: row.type,
    status: row.status,
    senderCustomerNumber: row.senderCustomerNumber,
    receiverCustomerNumber: row.receiverCustomerNumber,
    amount: formatAmount(row.amountMinor, row.currency),
    currency: row.currency,
    description: row.description,
    reference: row.reference ?? row.payoutReference,
    originalTransactionId: row.originalId,
    failureCode: row.failureCode,
    createdAt: row.createdAt.toISOString(),
    completedAt: row.completedAt?.toISOString() ?? null,
    reversedAmount: formatAmount(reversedOf(row, row.relatives.filter(isCompleted)), row.currency),
    source: row.source,
    suspenseReason: row.suspenseReason,
    fee: formatAmount(row.status === 'Failed' ? 0n : (row.feeMinor ?? 0n), row.currency),
    destination: row.destination,
    paymentRequestId: row.paymentRequestId,
  };
}

export function toStaffTransaction(row: TransactionRecord): StaffTransactionDto {
  return {
    ...toTransaction(row),
    ruleId: row.ruleId,
    failureCause: row.failureCause,
    ipAddress: row.ipAddress,
    decision: row.decision,
    decidedAt: row.decidedAt?.toISOString() ?? null,
    reason: row.reason,
    force: row.isForced,
    suspenseAmount: formatAmount(suspenseOf(row, row.relatives.filter(isCompleted)), row.currency),
    needsSecondApproval: row.needsApproval,
    createdBy: row.callerId,
    decidedBy: row.decidedBy,
    decisionReason: row.decisionReason,
    claimedBy: row.claimedBy,
  };
}
