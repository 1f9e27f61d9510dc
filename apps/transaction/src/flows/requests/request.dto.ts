import { z } from 'zod';
import { paymentRequestFields, refundedAmount, REQUEST_STATUSES } from '@app/contracts';
import { formatAmount } from '@app/money';
import { createZodDto, field, pageFields, pageOf } from '@app/platform';
import { maxFee, money, withMinorUnits } from '../../engine/creation/creation.dto';
import type { PaymentRequestRow } from './request.table';

const paymentRequest = z
  .object({
    ...paymentRequestFields,
    requesterName: z.string().nullable(),
    payerName: z.string().nullable().meta({ description: 'Of whoever was asked, or has paid.' }),
    refundedAmount,
    isBeingPaid: z.boolean().meta({
      description:
        'It is `Open`, but a payment of it has not ended. Until that fails, it can be neither paid nor ended.',
    }),
  })
  .meta({
    id: 'PaymentRequest',
    example: {
      id: '019b3a53-2e41-7c9d-b3f0-8a6d1c5e7f24',
      status: 'Open',
      amount: '12.50',
      currency: 'USD',
      description: 'Lunch',
      requesterCustomerNumber: '48291736',
      requesterName: 'Second C.',
      payerName: null,
      isBeingPaid: false,
      refundedAmount: '0.00',
      payerCustomerNumber: null,
      transactionId: null,
      expiresAt: null,
      createdAt: '2026-01-31T09:30:00.000Z',
    },
  });

export class PaymentRequestDto extends createZodDto(paymentRequest) {}
export class PaymentRequestPageDto extends createZodDto(pageOf(paymentRequest)) {}

export class RequestCreationDto extends createZodDto(
  z
    .strictObject({
      ...money,
      payerCustomerNumber: field.customerNumber.nullish(),
      expiresAt: field.endTime.nullish(),
    })
    .transform(withMinorUnits)
    .meta({
      id: 'PaymentRequestCreation',
      example: { amount: '12.50', currency: 'USD', description: 'Lunch' },
    }),
) {}

export class RequestPaymentDto extends createZodDto(
  z
    .strictObject({ maxFee })
    .prefault({})
    .meta({ id: 'RequestPayment', example: { maxFee: '0.50' } }),
) {}

export class RequestsQuery extends createZodDto(
  z.strictObject({
    role: field
      .choice(['requester', 'payer'])
      .meta({ description: 'Yours in it. By default either.' })
      .optional(),
    status: field.choice(REQUEST_STATUSES).optional(),
    ...pageFields(field.id),
  }),
) {}

/** As its requester sees it, less their name and what only a look at its payments tells. */
export function toPaymentRequest(
  row: PaymentRequestRow,
): Omit<PaymentRequestDto, 'requesterName' | 'payerName' | 'isBeingPaid' | 'refundedAmount'> {
  const { id, status, currency, description, requesterCustomerNumber, payerCustomerNumber, transactionId } =
    row;
  return {
    id,
    status,
    amount: formatAmount(row.amountMinor, currency),
    currency,
    description,
    requesterCustomerNumber,
    payerCustomerNumber,
    transactionId,
    expiresAt: row.expiresAt?.toISOString() ?? null,
    createdAt: row.createdAt.toISOString(),
  };
}
