import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { formatAmount } from '@app/money';
import { field, pageFields, pageOf, shown } from '@app/platform';
import type { EntryRow } from '../wallet.tables';

const entry = z
  .object({
    id: shown.id,
    transactionId: shown.id,
    amount: z.string().meta({ description: 'Negative for money that left the wallet.' }),
    balanceAfter: z.string(),
    currency: z.string(),
    description: z.string().nullable(),
    createdAt: shown.time,
  })
  .meta({
    id: 'Entry',
    example: {
      id: '8c2f6d41-5a3e-4b79-9d10-e47b1c0a3f25',
      transactionId: '019b3a52-7c10-7e44-8a1b-5d0c9f2e6a71',
      amount: '-12.50',
      balanceAfter: '87.50',
      currency: 'USD',
      description: 'Lunch',
      createdAt: '2026-01-31T09:30:00.000Z',
    },
  });

export type Entry = z.output<typeof entry>;
export class EntryPageDto extends createZodDto(pageOf(entry)) {}

const period = z.strictObject({ from: field.time.optional(), to: field.endTime.optional() });

export class StatementQuery extends createZodDto(period) {}

export class EntriesQuery extends createZodDto(
  period.extend({
    format: field
      .choice(['json', 'csv'])
      .meta({
        description: '`csv` gives the file of the `statement` route. In a generated client, call that route.',
      })
      .optional(),
    ...pageFields(z.string().regex(/^[1-9]\d{0,17}$/)),
  }),
) {}

export function toEntry(row: EntryRow, currency: string): Entry {
  return {
    id: row.id,
    transactionId: row.transactionId,
    amount: formatAmount(row.amountMinor, currency),
    balanceAfter: formatAmount(row.balanceAfterMinor, currency),
    currency,
    description: row.description,
    createdAt: row.createdAt.toISOString(),
  };
}
