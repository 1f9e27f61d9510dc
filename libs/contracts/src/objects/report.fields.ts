import { z } from 'zod';
import { shown } from '@app/platform';

export const REPORT_REASONS = ['NotMine', 'Scam', 'Mistake'] as const;
export const REPORT_STATUSES = ['Open', 'Resolved'] as const;
export const REPORT_OUTCOMES = ['Refunded', 'Declined'] as const;

/** What a customer sees of their report on a payment. */
export const reportFields = {
  id: shown.id,
  transactionId: shown.id,
  customerNumber: z.string().meta({ description: 'Who sent the payment, and has reported it.' }),
  amount: z.string().meta({ description: "The payment's." }),
  currency: z.string(),
  reason: z.enum(REPORT_REASONS),
  description: z.string().nullable(),
  status: z.enum(REPORT_STATUSES),
  outcome: z.enum(REPORT_OUTCOMES).nullable(),
  answer: z.string().nullable().meta({ description: "The officer's words to the customer." }),
  createdAt: shown.time,
  resolvedAt: shown.time.nullable(),
};
