import { type Kysely, sql } from 'kysely';
import { TransactionTables } from '../../engine/transaction.tables';
import type { RateTerms } from './exchange.rules';

export interface RateRow extends RateTerms {
  id: string;
  base: string;
  validUntil: Date;
  /** A currency has at most one that is `Current` and one that is `Waiting`. `Dropped` ones were never in force. */
  status: 'Waiting' | 'Current' | 'Past' | 'Dropped';
  setBy: string;
  /** When it was last sent. */
  setAt: Date;
  approvedBy: string | null;
  inForceAt: Date | null;
}

export interface QuoteRow {
  id: string;
  customerId: string;
  currency: string;
  toCurrency: string;
  amountMinor: bigint;
  toAmountMinor: bigint;
  rate: string;
  /** It ends with either of these. */
  rateIds: string[];
  expiresAt: Date;
}

declare module '../../engine/transaction.tables' {
  interface TransactionTables {
    'transaction.rates': RateRow;
    'transaction.exchangeQuotes': QuoteRow;
  }
}

export type Db = Kysely<TransactionTables>;

export const IS_VALID = sql<boolean>`(status = 'Current' and valid_until > now())`;
