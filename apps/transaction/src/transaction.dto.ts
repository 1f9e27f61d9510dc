import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { formatAmount } from '@app/money';
import { pageOf, shown } from '@app/platform';
import {
  DECISIONS,
  TRANSACTION_STATUSES,
  TRANSACTION_TYPES,
  type TransactionRow,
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
  originalTransactionId: shown.id.nullable().meta({ description: 'What a reversal undoes.' }),
  failureCode: z.string().nullable(),
  createdAt: shown.time,
  completedAt: shown.time.nullable(),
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
};

/** For the routes that can answer 202. */
export const exampleChanges = { 202: { status: 'Pending', completedAt: null } };

const transaction = z.object(fields).meta({ id: 'Transaction', example });

const staffTransaction = z
  .object({
    ...fields,
    ruleId: shown.id.nullable().meta({ description: 'The fraud rule that fired.' }),
    failureCause: z.string().nullable().meta({ description: 'Why the receiver was unavailable.' }),
    ipAddress: z.string().nullable(),
    decision: z.enum(DECISIONS).nullable(),
    decidedAt: shown.time.nullable(),
    reason: z.string().nullable().meta({ description: "The officer's reason for a decision or a reversal." }),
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
    },
  });

export class TransactionDto extends createZodDto(transaction) {}
export class TransactionPageDto extends createZodDto(pageOf(transaction)) {}
export class StaffTransactionDto extends createZodDto(staffTransaction) {}
export class StaffTransactionPageDto extends createZodDto(pageOf(staffTransaction)) {}

export function toTransaction(row: TransactionRow): z.output<typeof transaction> {
  return {
    id: row.id,
    type: row.type,
    status: row.status,
    senderCustomerNumber: row.senderCustomerNumber,
    receiverCustomerNumber: row.receiverCustomerNumber,
    amount: formatAmount(row.amountMinor, row.currency),
    currency: row.currency,
    description: row.description,
    reference: row.reference,
    originalTransactionId: row.originalId,
    failureCode: row.failureCode,
    createdAt: row.createdAt.toISOString(),
    completedAt: row.completedAt?.toISOString() ?? null,
  };
}

export function toStaffTransaction(row: TransactionRow): StaffTransactionDto {
  const { ruleId, failureCause, ipAddress, decision, reason } = row;
  const decidedAt = row.decidedAt?.toISOString() ?? null;
  return { ...toTransaction(row), ruleId, failureCause, ipAddress, decision, decidedAt, reason };
}
