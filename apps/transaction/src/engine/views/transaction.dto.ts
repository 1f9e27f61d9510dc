import { z } from 'zod';
import {
  staffTransactionExample,
  staffTransactionFields,
  transactionExample,
  transactionFields,
} from '@app/contracts';
import { formatAmount } from '@app/money';
import { createZodDto, isoOf, type Listed, pageOf } from '@app/platform';
import { isCompleted, reversedOf, suspenseOf } from '../remainders/remainder.rules';
import type { TransactionRecord } from '../transaction.tables';

/** For the routes that can answer 202. */
export const exampleChanges = { 202: { status: 'Pending', completedAt: null } };

const counterpartyName = z
  .string()
  .nullable()
  .meta({ description: "The other customer's first name, and the initial of their last." });

const transaction = z
  .object({ ...transactionFields, counterpartyName })
  .meta({ id: 'Transaction', example: { ...transactionExample, counterpartyName: 'Second C.' } });

const staffTransaction = z
  .object({
    ...transactionFields,
    ...staffTransactionFields,
  })
  .meta({
    id: 'StaffTransaction',
    example: {
      ...transactionExample,
      ...staffTransactionExample,
    },
  });

export class TransactionDto extends createZodDto(transaction) {}
export class TransactionPageDto extends createZodDto(pageOf(transaction)) {}
export class StaffTransactionDto extends createZodDto(staffTransaction) {}
export class StaffTransactionPageDto extends createZodDto(pageOf(staffTransaction)) {}

export class OptionsDto extends createZodDto(
  z
    .object({ canWithdraw: z.boolean().meta({ description: 'Whether customers may ask for withdrawals.' }) })
    .meta({ id: 'TransactionOptions', example: { canWithdraw: true } }),
) {}

/** What every caller sees, and all that an adapter does. */
export type CommonView = Omit<TransactionDto, 'counterpartyName'>;

/** What the two views read of a row. Lists select no more than that. */
export const SHOWN_FIELDS = [
  'id',
  'type',
  'status',
  'senderCustomerNumber',
  'receiverCustomerNumber',
  'amountMinor',
  'currency',
  'description',
  'reference',
  'payoutReference',
  'originalId',
  'failureCode',
  'failureReason',
  'createdAt',
  'completedAt',
  'source',
  'suspenseReason',
  'feeMinor',
  'destination',
  'paymentRequestId',
  'depositId',
  'divertedMinor',
] as const;
export const STAFF_FIELDS = [
  ...SHOWN_FIELDS,
  'ruleId',
  'failureCause',
  'ipAddress',
  'decision',
  'decidedAt',
  'reason',
  'isForced',
  'account',
  'needsApproval',
  'callerId',
  'decidedBy',
  'decisionReason',
  'claimedBy',
] as const;

export type ShownRecord = Pick<Listed<TransactionRecord>, (typeof SHOWN_FIELDS)[number] | 'corrections'>;
export type StaffRecord = Pick<Listed<TransactionRecord>, (typeof STAFF_FIELDS)[number] | 'corrections'>;

export function toTransaction(row: ShownRecord): CommonView {
  const corrections = row.corrections.filter(isCompleted);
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
    failureReason: row.status === 'Failed' ? row.failureReason : null,
    createdAt: isoOf(row.createdAt),
    completedAt: row.completedAt && isoOf(row.completedAt),
    reversedAmount: formatAmount(reversedOf(row, corrections), row.currency),
    source: row.source,
    suspenseReason: row.suspenseReason,
    fee: formatAmount(row.status === 'Failed' ? 0n : (row.feeMinor ?? 0n), row.currency),
    destination: row.destination,
    paymentRequestId: row.paymentRequestId,
    feeRefunded: corrections.some(({ originalId, feeMinor }) => originalId === row.id && feeMinor !== null),
  };
}

function accountOf({
  amountMinor,
  account,
  senderCustomerNumber,
  receiverCustomerNumber,
}: StaffRecord): string | null {
  if (senderCustomerNumber !== null && receiverCustomerNumber !== null) return null;
  // Such a reversal gives back only a fee.
  return amountMinor === 0n ? 'Fees' : (account ?? 'Settlement');
}

export function toStaffTransaction(row: StaffRecord): StaffTransactionDto {
  // It runs for each transfer's event, and Node 20 is slow to add fields to a spread.
  return Object.assign(toTransaction(row), {
    ruleId: row.ruleId,
    failureCause: row.failureCause,
    ipAddress: row.ipAddress,
    decision: row.decision,
    decidedAt: row.decidedAt && isoOf(row.decidedAt),
    reason: row.reason,
    force: row.isForced,
    account: accountOf(row),
    suspenseAmount: formatAmount(suspenseOf(row, row.corrections.filter(isCompleted)), row.currency),
    needsSecondApproval: row.needsApproval,
    createdBy: row.callerId,
    decidedBy: row.decidedBy,
    decisionReason: row.decisionReason,
    claimedBy: row.claimedBy,
  });
}
