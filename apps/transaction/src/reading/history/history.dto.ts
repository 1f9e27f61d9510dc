import { z } from 'zod';
import { TRANSACTION_STATUSES, TRANSACTION_TYPES } from '@app/contracts';
import { createZodDto, field, formatField, pageFields } from '@app/platform';

const common = z.strictObject({
  type: field.choice(TRANSACTION_TYPES).optional(),
  status: field.choice(TRANSACTION_STATUSES).optional(),
  from: field.time.optional(),
  to: field.endTime.optional(),
});

/** It stays text, since a cursor carries it, and since each currency has its own minor unit. */
const bound = field
  .reading(
    (text) => /^\d{1,15}(?:\.\d{1,9})?$/.exec(text)?.[0],
    'must be a decimal number, such as 12.50',
    'not_an_amount',
  )
  .meta({ description: "Included. In each transaction's own currency.", example: '12.50' })
  .optional();

/** An id's first eight digits are its time, so the primary key leads to the few that can have the last eight. */
const shortId = field
  .reading(
    (text) => /^([0-9a-f]{8})(?:…|\.{3})([0-9a-f]{8})$/.exec(text.toLowerCase())?.slice(1).join('...'),
    'must be the first and last 8 digits of an id, with three dots between them',
    'not_an_id',
  )
  .meta({ description: 'An id as the console shortens it.', example: '019b3a52...9f2e6a71' });

const search = common.extend({
  completedFrom: field.time
    .meta({ description: 'By `completedAt`, as the books go. `from` and `to` go by `createdAt`.' })
    .optional(),
  completedTo: field.endTime.optional(),
  id: field.id.optional(),
  shortId: shortId.optional(),
  customerNumber: field.customerNumber.optional(),
  reference: field.text().meta({ description: 'The letters A to Z match in either case.' }).optional(),
  originalTransactionId: field.id.optional(),
  currency: field.currency.optional(),
  minAmount: bound,
  maxAmount: bound,
  ruleId: field.id.optional(),
  ipAddress: field.address.optional(),
  inSuspense: field
    .choice(['true', 'false'])
    .meta({ description: 'Those with money that is still in `Suspense`.' })
    .optional(),
  needsSecondApproval: field
    .choice(['true', 'false'])
    .meta({ description: 'With `status=InReview`, it tells second approvals from fraud reviews.' })
    .optional(),
  order: field.choice(['newest', 'oldest']).optional(),
});

export class HistoryQuery extends createZodDto(
  common.extend({
    role: field
      .choice(['sender', 'receiver'])
      .meta({ description: 'Yours in it. By default either.' })
      .optional(),
    ...pageFields(field.id),
  }),
) {}
export const PAYMENT_TYPES = ['Deposit', 'Withdrawal'] as const;

export class PaymentsQuery extends createZodDto(
  common.extend({
    type: field.choice(PAYMENT_TYPES).optional(),
    order: search.shape.order,
    ...pageFields(field.id),
  }),
) {}
export class ExportQuery extends createZodDto(search) {}
export class SearchQuery extends createZodDto(
  search.extend({ format: formatField('export'), ...pageFields(field.id) }),
) {}
