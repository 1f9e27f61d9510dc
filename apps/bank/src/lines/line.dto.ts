import { z } from 'zod';
import { formatAmount } from '@app/money';
import { createZodDto, field, pageFields, pageOf, shown } from '@app/platform';
import { day, shownDay, signedAmount } from '../bank.fields';
import { LINE_STATUSES, type MovementRow, OPEN_REASONS } from '../bank.tables';
import { referenceOf } from '../top-ups/reference.rules';

const MOST_MATCHED = 500;

const EXAMPLE_ID = '019b3a52-7c10-7e44-8a1b-5d0c9f2e6a71';

const movement = z
  .object({
    transactionId: shown.id,
    type: z.string(),
    status: z.string(),
    amount: signedAmount,
    date: shownDay,
    customerNumber: z.string().nullable(),
    reference: z.string().nullable().meta({ description: "The bank's, as far as it is known." }),
    source: z.string().nullable(),
  })
  .meta({
    id: 'BankMovement',
    description: 'A transaction against `Settlement`.',
    example: {
      transactionId: EXAMPLE_ID,
      type: 'Deposit',
      status: 'Completed',
      amount: '100.00',
      date: '2026-01-30',
      customerNumber: '48291736',
      reference: 'bank-2026-000123',
      source: null,
    },
  });
export type ShownMovement = z.output<typeof movement>;
export class BankMovementPageDto extends createZodDto(pageOf(movement)) {}

export class CandidatesQuery extends createZodDto(
  z.strictObject({
    ...pageFields(field.id),
    currency: field.currency,
    amount: z.string().max(100).meta({ description: 'With a minus for money that left.' }).optional(),
    customerNumber: field.customerNumber.optional(),
    source: field.text(64).optional(),
    from: day.optional(),
    to: day.optional(),
  }),
) {}

const line = z
  .object({
    id: shown.id,
    accountId: shown.id,
    statementId: shown.id.nullable().meta({ description: "An account's opening item has none." }),
    status: z
      .enum(LINE_STATUSES)
      .meta({ description: '`InReview` and `Voided` are those of a statement that does not count.' }),
    date: shownDay,
    amount: signedAmount,
    rest: z.string().meta({ description: 'What no transaction and no other line accounts for.' }),
    currency: z.string(),
    bankReference: z.string().nullable(),
    endToEndId: z.string().nullable(),
    text: z.string(),
    payerName: z.string().nullable(),
    payerAccount: z.string().nullable(),
    isReturn: z.boolean(),
    isBusy: z.boolean().meta({
      description: 'It is being tried or booked, or its own transaction waits for a second officer.',
    }),
    openBecause: z.enum(OPEN_REASONS).nullable(),
    failureCode: z.string().nullable().meta({ description: 'Why its last booking was refused.' }),
    suggestion: z
      .object({
        candidates: z.array(movement).meta({ description: 'It may be one of these: `match` it.' }),
        customerNumber: z
          .string()
          .nullable()
          .meta({ description: 'It may be a `Deposit` to this customer.' }),
        payoutId: shown.id
          .nullable()
          .meta({ description: 'The payout whose id it has. A credit may be its `Reversal`.' }),
        payoutFileId: shown.id.nullable(),
      })
      .nullable()
      .meta({ description: 'Only while it is open.' }),
    transactionIds: z.array(shown.id).meta({ description: 'What it has booked, or is matched to.' }),
    lineIds: z.array(shown.id).meta({ description: 'The lines that it is matched to.' }),
  })
  .meta({
    id: 'BankLine',
    example: {
      id: '019b3a53-1d41-7b55-8d20-3e7a9c1f5b64',
      accountId: '019b3a51-6e27-7d93-84f0-c15b2a9e7d46',
      statementId: '019b3a53-1d40-7a12-9c3e-6f8b2d4a7e05',
      status: 'Booked',
      date: '2026-01-30',
      amount: '100.00',
      rest: '0.00',
      currency: 'EUR',
      bankReference: 'bank-2026-000123',
      endToEndId: null,
      text: referenceOf('48291736'),
      payerName: 'Second Customer',
      payerAccount: 'NL91ABNA0417164300',
      isReturn: false,
      isBusy: false,
      openBecause: null,
      failureCode: null,
      suggestion: null,
      transactionIds: [EXAMPLE_ID],
      lineIds: [],
    },
  });
export class BankLineDto extends createZodDto(line) {}
export class BankLinePageDto extends createZodDto(pageOf(line)) {}

export class LinesQuery extends createZodDto(
  z.strictObject({
    ...pageFields(field.id),
    status: field.choice(LINE_STATUSES).optional(),
    accountId: field.id.optional(),
    statementId: field.id.optional(),
    currency: field.currency.optional(),
    transactionId: field.id.optional(),
    order: field.choice(['newest', 'oldest']).optional(),
  }),
) {}

const ids = z.array(field.id).max(MOST_MATCHED).default([]);

export class LineMatchDto extends createZodDto(
  z
    .strictObject({
      transactionIds: ids,
      lineIds: ids.meta({
        description:
          'Open lines that cancel it out: a transfer between own accounts, or a payment and its return.',
      }),
      source: field
        .text(64)
        .meta({
          description:
            "With `from` and `to`: all of that source's transactions of those days that have no line.",
        })
        .optional(),
      from: day.optional(),
      to: day.optional(),
      rest: field
        .choice(['OwnFunds'])
        .meta({ description: "Books what the sum lacks as the operator's own money." })
        .optional(),
      reason: field.optionalText,
    })
    .refine(({ source, from, to }) => !source === !from && !from === !to, {
      path: ['source'],
      error: 'must come with from and to',
    })
    .refine(({ transactionIds, lineIds, source }) => transactionIds.length + lineIds.length > 0 || source, {
      path: ['transactionIds'],
      error: 'must be given, or else lineIds or source',
    })
    .meta({ id: 'BankLineMatch', example: { transactionIds: [EXAMPLE_ID] } }),
) {}

export class LineBookingDto extends createZodDto(
  z
    .strictObject({
      as: field.choice(['Deposit', 'Reversal', 'OwnFunds']),
      customerNumber: field.customerNumber.meta({ description: 'For a `Deposit`.' }).optional(),
      transactionId: field.id
        .meta({ description: 'For a `Reversal`: the deposit or the payout.' })
        .optional(),
      reason: field.text(),
    })
    .refine(({ as, customerNumber }) => (as === 'Deposit') === !!customerNumber, {
      path: ['customerNumber'],
      error: 'must be given for a Deposit, and only then',
    })
    .refine(({ as, transactionId }) => (as === 'Reversal') === !!transactionId, {
      path: ['transactionId'],
      error: 'must be given for a Reversal, and only then',
    })
    .meta({ id: 'BankLineBooking', example: { as: 'OwnFunds', reason: 'Account charges' } }),
) {}

export function toMovement({
  id,
  type,
  status,
  amountMinor,
  currency,
  day,
  customerNumber,
  reference,
  source,
}: MovementRow): ShownMovement {
  return {
    transactionId: id,
    type,
    status,
    amount: formatAmount(amountMinor, currency),
    date: day,
    customerNumber,
    reference,
    source,
  };
}
