import { z } from 'zod';
import {
  type EventOf,
  REPORT_OUTCOMES,
  REPORT_REASONS,
  REPORT_STATUSES,
  reportFields,
  transactionExample,
} from '@app/contracts';
import { formatAmount } from '@app/money';
import { createZodDto, field, pageFields, pageOf, shown } from '@app/platform';
import type { TransactionRecord } from '../transaction.tables';
import { StaffTransactionDto, toStaffTransaction } from '../views/transaction.dto';
import type { ReportRow } from './report.table';

const example = {
  id: '019b3a61-2f40-7a18-9c52-8e1d6b3f0a47',
  transactionId: transactionExample.id,
  customerNumber: transactionExample.senderCustomerNumber,
  amount: transactionExample.amount,
  currency: transactionExample.currency,
  reason: 'NotMine',
  description: 'I was asleep at that time',
  status: 'Open',
  outcome: null,
  answer: null,
  createdAt: '2026-01-31T09:45:00.000Z',
  resolvedAt: null,
};
const report = z.object(reportFields).meta({ id: 'PaymentReport', example });

const staffExample = {
  ...example,
  ipAddress: '198.51.100.4',
  resolvedBy: null,
  refundId: null,
  transaction: StaffTransactionDto.schema.meta()?.example,
};
const staffReport = report
  .extend({
    ipAddress: z.string().nullable().meta({ description: 'Where the report came from.' }),
    resolvedBy: z.string().nullable(),
    refundId: shown.id.nullable().meta({
      description:
        'The reversal or adjustment that `Refunded` rests on, or the payment itself if it has failed.',
    }),
    transaction: StaffTransactionDto.schema,
  })
  .meta({ id: 'StaffPaymentReport', example: staffExample });

const address = z
  .object({ ipAddress: z.string(), payments: z.int(), firstAt: shown.time, lastAt: shown.time })
  .meta({ id: 'SenderAddress' });

export class ReportDto extends createZodDto(report) {}
export class StaffReportDto extends createZodDto(staffReport) {}
export class StaffReportPageDto extends createZodDto(pageOf(staffReport)) {}
export class ReportCaseDto extends createZodDto(
  staffReport
    .extend({
      recentAddresses: z
        .array(address)
        .meta({ description: "Where the sender's last 200 payments came from, the latest first." }),
    })
    .meta({
      id: 'PaymentReportCase',
      example: {
        ...staffExample,
        recentAddresses: [
          {
            ipAddress: '203.0.113.7',
            payments: 1,
            firstAt: transactionExample.createdAt,
            lastAt: transactionExample.createdAt,
          },
        ],
      },
    }),
) {}

export class NewReportDto extends createZodDto(
  z
    .strictObject({ reason: field.choice(REPORT_REASONS), description: field.optionalText })
    .meta({ id: 'ReportPayment', example: { reason: example.reason, description: example.description } }),
) {}

export class ResolutionDto extends createZodDto(
  z
    .strictObject({
      outcome: field.choice(REPORT_OUTCOMES),
      answer: field.text().meta({ description: 'The customer sees it.' }),
    })
    .meta({
      id: 'PaymentReportResolution',
      example: { outcome: 'Refunded', answer: 'The money is back in your wallet.' },
    }),
) {}

export class ReportsQuery extends createZodDto(
  z.strictObject({
    status: field
      .choice(REPORT_STATUSES)
      .meta({ description: 'By default `Open`, or either for one payment or customer.' })
      .optional(),
    transactionId: field.id.optional(),
    customerNumber: field.customerNumber.optional(),
    order: field.choice(['oldest', 'newest']).optional(),
    ...pageFields(field.id),
  }),
) {}

export function toReport(row: ReportRow): ReportDto {
  const { id, transactionId, customerNumber, reason, description, outcome, answer } = row;
  return {
    id,
    transactionId,
    customerNumber,
    amount: formatAmount(row.amountMinor, row.currency),
    currency: row.currency,
    reason,
    description,
    status: outcome ? 'Resolved' : 'Open',
    outcome,
    answer,
    createdAt: row.createdAt.toISOString(),
    resolvedAt: row.resolvedAt?.toISOString() ?? null,
  };
}

export function toStaffReport(row: ReportRow, payment: TransactionRecord): StaffReportDto {
  const { ipAddress, resolvedBy, refundId } = row;
  return Object.assign(toReport(row), {
    ipAddress,
    resolvedBy,
    refundId,
    transaction: toStaffTransaction(payment),
  });
}

/** Only its sender is a party: the receiver is not told. */
export function reportEvent(row: ReportRow): EventOf<'report'> {
  return {
    type: row.outcome ? 'report.resolved' : 'report.opened',
    parties: [row.customerNumber],
    data: toReport(row),
  };
}
