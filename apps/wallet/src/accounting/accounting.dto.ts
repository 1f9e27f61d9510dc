import { z } from 'zod';
import { createZodDto, field, fileFormat, type FileLayout } from '@app/platform';
import { period } from '../entries/entry.dto';

export type WalletBalance = Record<'id' | 'customerId' | 'currency' | 'balance' | 'at', string>;

export const BALANCES_LAYOUT: FileLayout<WalletBalance> = {
  id: 'plain',
  customerId: 'plain',
  currency: 'plain',
  balance: 'amount',
  at: 'plain',
};

export interface JournalLine extends Record<'date' | 'currency' | 'account' | 'debits' | 'credits', string> {
  type: string | null;
}

export const JOURNAL_LAYOUT: FileLayout<JournalLine> = {
  date: 'plain',
  currency: 'plain',
  account: 'plain',
  type: 'plain',
  debits: 'amount',
  credits: 'amount',
};

export class BalancesQuery extends createZodDto(
  z.strictObject({
    currency: field.currency.optional(),
    at: field.endTime
      .meta({ description: 'By default, and at the latest, now. A bare date means the end of that UTC day.' })
      .optional(),
    format: fileFormat,
  }),
) {}

export class JournalQuery extends createZodDto(period.extend({ format: fileFormat })) {}
