import { z } from 'zod';
import { shown } from '@app/platform';

export const entryFields = {
  id: shown.id,
  transactionId: shown.id,
  amount: z.string().meta({ description: 'Negative for money that left the wallet.' }),
  balanceAfter: z.string(),
  currency: z.string(),
  description: z.string().nullable(),
  createdAt: shown.time,
  type: z
    .string()
    .nullable()
    .meta({ description: "Its transaction's type, or `Fee`. Null in entries of data format 1." }),
  counterpartyCustomerNumber: z.string().nullable(),
  reference: z.string().nullable(),
};
