import { z } from 'zod';
import { entryFields } from '@app/contracts';
import { formatAmount } from '@app/money';
import {
  createZodDto,
  field,
  fileFormat,
  type FileLayout,
  formatField,
  isoOf,
  type Listed,
  pageFields,
  pageOf,
} from '@app/platform';
import type { EntryRow } from '../wallet.tables';

const entry = z.object(entryFields).meta({
  id: 'Entry',
  example: {
    id: '8c2f6d41-5a3e-4b79-9d10-e47b1c0a3f25',
    transactionId: '019b3a52-7c10-7e44-8a1b-5d0c9f2e6a71',
    amount: '-12.50',
    balanceAfter: '87.50',
    currency: 'USD',
    description: 'Lunch',
    createdAt: '2026-01-31T09:30:00.000Z',
    type: 'Transfer',
    counterpartyCustomerNumber: '48291736',
    reference: null,
  },
});

export type Entry = z.output<typeof entry>;
export class EntryPageDto extends createZodDto(pageOf(entry)) {}

export const STATEMENT_LAYOUT: FileLayout<Entry> = {
  id: 'plain',
  transactionId: 'plain',
  amount: 'amount',
  balanceAfter: 'amount',
  currency: 'plain',
  description: 'text',
  createdAt: 'plain',
  type: 'plain',
  counterpartyCustomerNumber: 'plain',
  reference: 'text',
};

export const period = z.strictObject({ from: field.time.optional(), to: field.endTime.optional() });

export type Period = z.output<typeof period>;

export class StatementQuery extends createZodDto(period.extend({ format: fileFormat })) {}

export class EntriesQuery extends createZodDto(
  period.extend({
    format: formatField('statement'),
    ...pageFields(z.string().regex(/^[1-9]\d{0,17}$/)),
  }),
) {}

export function toEntry(
  row: Omit<Listed<EntryRow>, 'walletId' | 'position' | 'isForced'>,
  currency: string,
): Entry {
  return {
    id: row.id,
    transactionId: row.transactionId,
    amount: formatAmount(row.amountMinor, currency),
    balanceAfter: formatAmount(row.balanceAfterMinor, currency),
    currency,
    description: row.description,
    createdAt: isoOf(row.createdAt),
    type: row.type,
    counterpartyCustomerNumber: row.counterpartyCustomerNumber,
    reference: row.reference,
  };
}
