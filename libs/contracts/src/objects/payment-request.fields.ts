import { z } from 'zod';
import { shown } from '@app/platform';

export const REQUEST_STATUSES = ['Open', 'Paid', 'Declined', 'Cancelled', 'Expired'] as const;

/** All but the requester's name. */
export const paymentRequestFields = {
  id: shown.id.meta({
    description: 'If the request names no payer, whoever has this may read and pay it.',
  }),
  status: z.enum(REQUEST_STATUSES),
  amount: z.string(),
  currency: z.string(),
  description: z.string().nullable(),
  requesterCustomerNumber: z.string(),
  payerCustomerNumber: z
    .string()
    .nullable()
    .meta({ description: 'Who was asked, or who has paid. Only they and the requester see it.' }),
  transactionId: shown.id.nullable().meta({ description: 'The transfer that paid it.' }),
  expiresAt: shown.time.nullable(),
  createdAt: shown.time,
};

/** It is in no event, since a request has none after it is paid. */
export const refundedAmount = z
  .string()
  .meta({ description: 'What reversals have taken back of its payment.' });
