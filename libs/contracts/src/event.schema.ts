import { z } from 'zod';
import { type NewEvent, sealFields, shown } from '@app/platform';
import { customerFields } from './objects/customer.fields';
import { paymentRequestFields } from './objects/payment-request.fields';
import { reportFields } from './objects/report.fields';
import { staffTransactionFields, transactionFields } from './objects/transaction.fields';
import { walletFields } from './objects/wallet.fields';
import { SYSTEM_ACCOUNTS } from './posting.schema';

const leg = z
  .object({
    customerId: shown.id.nullable(),
    account: z
      .string()
      .nullable()
      .meta({ description: `For a leg with no customer: ${SYSTEM_ACCOUNTS.join(', ')}.` }),
    amount: z.string().meta({ description: 'Negative for a debit.' }),
    currency: z.string().optional().meta({ description: 'Only if the transaction has two.' }),
  })
  .meta({ id: 'Leg' });

const legs = z.array(leg).meta({ description: 'What it did to each balance. Empty unless it is completed.' });

/** By the first word of a type: what its events are, what any reader sees of its object, and what only staff do. */
export const EVENT_SUBJECTS = {
  transaction: {
    types: ['transaction.in_review', 'transaction.processing', 'transaction.completed', 'transaction.failed'],
    fields: z.object(transactionFields).omit({ destination: true }).shape,
    staffFields: { ...staffTransactionFields, legs },
  },
  payment_request: {
    types: ['payment_request.opened', 'payment_request.ended'],
    fields: paymentRequestFields,
    staffFields: {},
  },
  ledger: { types: ['ledger.sealed'], fields: sealFields, staffFields: {} },
  report: { types: ['report.opened', 'report.resolved'], fields: reportFields, staffFields: {} },
  wallet: { types: ['wallet.opened', 'wallet.changed'], fields: walletFields, staffFields: {} },
  customer: {
    types: ['customer.registered', 'customer.changed', 'customer.closed'],
    fields: customerFields,
    staffFields: {},
  },
} as const;

type EventSubject = keyof typeof EVENT_SUBJECTS;
export type EventType = (typeof EVENT_SUBJECTS)[EventSubject]['types'][number];

export const EVENT_TYPES = Object.values(EVENT_SUBJECTS).flatMap(({ types }): readonly EventType[] => types);

/** An event as the staff's feed and a webhook have it. */
export interface WalletEvent {
  id: string;
  type: EventType;
  timestamp: string;
  data: Record<string, unknown>;
}

/** An event about one kind of object, as its module writes it. */
export interface EventOf<Subject extends EventSubject> extends NewEvent {
  type: (typeof EVENT_SUBJECTS)[Subject]['types'][number];
  data: z.output<z.ZodObject<(typeof EVENT_SUBJECTS)[Subject]['fields']>> &
    Record<keyof (typeof EVENT_SUBJECTS)[Subject]['staffFields'], unknown>;
}
