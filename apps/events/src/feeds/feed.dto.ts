import { z } from 'zod';
import { EVENT_SUBJECTS, EVENT_TYPES, staffTransactionExample, transactionExample } from '@app/contracts';
import { createZodDto, cursorAfter, field, pageFields, shown } from '@app/platform';
import type { EventRow } from '../events.tables';

export interface FeedEvent extends Pick<EventRow, 'id' | 'type' | 'data'> {
  timestamp: string;
}

export interface FeedPage {
  items: FeedEvent[];
  nextCursor: string;
}

export class FeedQuery extends createZodDto(
  z.strictObject({
    type: field.choice(EVENT_TYPES).optional(),
    from: field.time.optional(),
    // An event's id. Its position would tell any customer how busy the platform is.
    ...pageFields(field.id),
  }),
) {}

interface Variant {
  id: string;
  types: readonly [string, ...string[]];
  schema: z.ZodObject;
}

function variant(id: string, types: Variant['types'], fields: z.ZodRawShape): Variant {
  const schema = z
    .object({
      id: shown.id,
      type: z.enum(types),
      timestamp: shown.time,
      data: z.object(fields).meta({ id: `${id}Data` }),
    })
    .meta({ id });
  return { id, types, schema };
}

const { transaction, payment_request: request, report, ledger, wallet, customer } = EVENT_SUBJECTS;
const OTHER_VARIANTS = [
  variant('PaymentRequestEvent', request.types, request.fields),
  variant('LedgerEvent', ledger.types, ledger.fields),
  variant('ReportEvent', report.types, report.fields),
  variant('WalletEvent', wallet.types, wallet.fields),
  variant('CustomerEvent', customer.types, customer.fields),
];

function feedPage(id: string, first: Variant, data: object): z.ZodType<FeedPage> {
  const mapping = [first, ...OTHER_VARIANTS].flatMap((each) =>
    each.types.map((type) => [type, `#/components/schemas/${each.id}`] as const),
  );
  const event = z
    .discriminatedUnion('type', [first.schema, ...OTHER_VARIANTS.map(({ schema }) => schema)])
    .meta({ id, discriminator: { propertyName: 'type', mapping: Object.fromEntries(mapping) } });
  const example = {
    id: '019b3a52-7c1c-7b02-9e57-2a6d4f81c0b3',
    type: 'transaction.completed',
    timestamp: transactionExample.completedAt,
    data: { ...data, destination: undefined },
  };
  return z
    .object({
      items: z.array(event),
      nextCursor: z.string().meta({ description: 'Always there. Keep it, and ask again with it later.' }),
    })
    .meta({
      id: `${id}Page`,
      example: { items: [example], nextCursor: cursorAfter(example.id, { limit: 1 }) },
    }) as z.ZodType as z.ZodType<FeedPage>;
}

export class FeedPageDto extends createZodDto(
  feedPage(
    'FeedEvent',
    variant('TransactionEvent', transaction.types, transaction.fields),
    transactionExample,
  ),
) {}

export class StaffFeedPageDto extends createZodDto(
  feedPage(
    'StaffFeedEvent',
    variant('StaffTransactionEvent', transaction.types, {
      ...transaction.fields,
      ...transaction.staffFields,
    }),
    {
      ...transactionExample,
      ...staffTransactionExample,
      legs: [
        { customerId: '019b3a4e-91d2-7f30-a6c8-4b7e1d05f9a2', account: null, amount: '-12.50' },
        { customerId: '019b3a4f-02b7-7c85-8d13-9f6a3e70b4c1', account: null, amount: '12.50' },
      ],
    },
  ),
) {}

/** Each field, with the value that it has if the stored event lacks it. */
function blanksOf(fields: Record<string, z.ZodType>): [string, null | false | undefined][] {
  return Object.entries(fields).map(([name, schema]) => [
    name,
    [null, false as const].find((blank) => schema.safeParse(blank).success),
  ]);
}

const VIEWS = new Map(
  Object.entries(EVENT_SUBJECTS).map(([subject, { fields, staffFields }]) => [
    subject,
    { common: blanksOf(fields), staff: Object.fromEntries(blanksOf({ ...fields, ...staffFields })) },
  ]),
);

/** As staff and webhooks get it. */
export function toStaffEvent({ id, type, timestamp, data }: Omit<EventRow, 'position'>): FeedEvent {
  return {
    id,
    type,
    timestamp: timestamp.toISOString(),
    data: { ...VIEWS.get(subjectOf(type))?.staff, ...data },
  };
}

/** Only the fields that are listed as everyone's, so that a new one is hidden until someone decides otherwise. */
export function toEvent({ id, type, timestamp, data }: EventRow): FeedEvent {
  const fields = VIEWS.get(subjectOf(type))?.common ?? [];
  const shownData = Object.fromEntries(fields.map(([name, blank]) => [name, data[name] ?? blank]));
  return { id, type, timestamp: timestamp.toISOString(), data: shownData };
}

function subjectOf(type: string): string {
  return type.slice(0, type.indexOf('.'));
}
