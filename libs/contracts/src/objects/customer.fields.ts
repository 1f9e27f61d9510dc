import { z } from 'zod';
import { shown } from '@app/platform';
import { KYC_STATUSES } from '../customer.contract';

export const CUSTOMER_STATUSES = ['Active', 'Closed'] as const;

/** All but their names, email and phone. */
export const customerFields = {
  id: shown.id,
  customerNumber: z.string(),
  kycStatus: z.enum(KYC_STATUSES),
  status: z.enum(CUSTOMER_STATUSES),
  createdAt: shown.time,
  emailVerified: z.boolean(),
  erasedAt: shown.time.nullable().meta({ description: 'Since then, the names and the email are empty.' }),
};
