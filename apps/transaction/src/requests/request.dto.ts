import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { field, pageFields, pageOf, shown } from '@app/platform';
import { maxFee, money, withMinorUnits } from '../creation/creation.dto';

export const REQUEST_STATUSES = ['Open', 'Paid', 'Declined', 'Cancelled', 'Expired'] as const;

const paymentRequest = z
  .object({
    id: shown.id.meta({
      description: 'If the request names no payer, whoever has this may read and pay it.',
    }),
    status: z.enum(REQUEST_STATUSES),
    amount: z.string(),
    currency: z.string(),
    description: z.string().nullable(),
    requesterCustomerNumber: z.string(),
    requesterName: z.string().nullable(),
    payerCustomerNumber: z
      .string()
      .nullable()
      .meta({ description: 'Who was asked, or who has paid. Only they and the requester see it.' }),
    transactionId: shown.id.nullable().meta({ description: 'The transfer that paid it.' }),
    expiresAt: shown.time.nullable(),
    createdAt: shown.time,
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
