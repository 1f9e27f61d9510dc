import { z } from 'zod';
import {
  payoutAccount,
  staffTransactionExample,
  staffTransactionFields,
  transactionExample,
  transactionFields,
} from '@app/contracts';
import { formatAmount } from '@app/money';
import { createZodDto, isoOf, type Listed, pageOf, shown } from '@app/platform';
import { isCompleted, reversedOf, suspenseOf } from '../remainders/remainder.rules';
import type { TransactionRecord } from '../transaction.tables';

/** For the routes that can answer 202. */
export const exampleChanges = { 202: { status: 'Pending', completedAt: null } };

const counterpartyName = z
  .string()
  .nullable()
  .meta({ description: "The other customer's first name, and the initial of their last." });

const transaction = z.object({ ...transactionFields, account: payoutAccount, counterpartyName }).meta({
  id: 'Transaction',
  example: { ...transactionExample, account: null, counterpartyName: 'Second C.' },
});

/** Some of these name people, so none is in an event or an audit record, which no erasure can change. */
const bankFields = {
  payoutAccount,
  payerName: z.string().nullable(),
  payerAccount: z.string().nullable(),
  bankReference: z.string().nullable().meta({ description: "The bank's own, for the line that booked it." }),
  payoutFileId: shown.id.nullable(),
  failureRequest: z
    .object({ requestedBy: z.string(), reason: z.string(), failureReason: z.string() })
    .nullable()
    .meta({
      description:
        'Its payout file has been fetched, so a second officer must approve or reject that it fails.',
    }),
};

const staffTransaction = z
  .object({
    ...transactionFields,
    ...staffTransactionFields,
    ...bankFields,
  })
  .meta({
    id: 'StaffTransaction',
    example: {
      ...transactionExample,
      ...staffTransactionExample,
      payoutAccount: null,
      payerName: null,
      payerAccount: null,
      bankReference: null,
      payoutFileId: null,
      failureRequest: null,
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
  'toAmountMinor',
  'toCurrency',
  'rate',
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
  'payeeName',
  'payeeBic',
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
  'toAccount',
  'bankLineId',
  'bankReference',
  'payerName',
  'payerAccount',
  'payoutFileId',
  'failureRequest',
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
    toAmount: row.toCurrency && formatAmount(row.toAmountMinor ?? 0n, row.toCurrency),
    toCurrency: row.toCurrency,
    rate: row.rate,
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
    account: payoutAccountOf(row),
    paymentRequestId: row.paymentRequestId,
    feeRefunded: corrections.some(({ originalId, feeMinor }) => originalId === row.id && feeMinor !== null),
  };
}

function payoutAccountOf({
  payeeName: name,
  destination: iban,
  payeeBic: bic,
}: ShownRecord): CommonView['account'] {
  return name === null || iban === null ? null : { name, iban, bic };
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
  return Object.assign(toNamelessTransaction(row), {
    payoutAccount: payoutAccountOf(row),
    payerName: row.payerName,
    payerAccount: row.payerAccount,
    bankReference: row.bankReference,
    payoutFileId: row.payoutFileId,
    failureRequest: row.status === 'Processing' ? row.failureRequest : null,
  });
}

export function toNamelessTransaction(row: StaffRecord): Omit<StaffTransactionDto, keyof typeof bankFields> {
  // It runs for each transfer's event, and Node 20 is slow to add fields to a spread.
  return Object.assign(toTransaction(row) as Omit<CommonView, 'account'>, {
    ruleId: row.ruleId,
    failureCause: row.failureCause,
    ipAddress: row.ipAddress,
    decision: row.decision,
    decidedAt: row.decidedAt && isoOf(row.decidedAt),
    reason: row.reason,
    force: row.isForced,
    account: accountOf(row),
    toAccount: row.toAccount,
    bankLineId: row.bankLineId,
    suspenseAmount: formatAmount(suspenseOf(row, row.corrections.filter(isCompleted)), row.currency),
    needsSecondApproval: row.needsApproval,
    createdBy: row.callerId,
    decidedBy: row.decidedBy,
    decisionReason: row.decisionReason,
    claimedBy: row.claimedBy,
  });
}
