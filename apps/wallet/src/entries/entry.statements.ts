import { columnsOf, type Listed, type Statement } from '@app/platform';
import type { EntryRow } from '../wallet.tables';
import type { Scope } from '../wallets/wallet.service';

const FIELDS = [
  'id',
  'position',
  'transactionId',
  'amountMinor',
  'balanceAfterMinor',
  'description',
  'createdAt',
  'type',
  'counterpartyCustomerNumber',
  'reference',
] as const;

export type ListedEntry = Pick<Listed<EntryRow>, (typeof FIELDS)[number]>;

/** The entries at these positions and within these times. All ends are included. */
export interface Span {
  walletId: string;
  first: bigint;
  last: bigint;
  from?: Date;
  to?: Date;
}

const ANY_CURRENCY = 'select currency from wallet.wallets where id = $1';
const OWN_CURRENCY = `${ANY_CURRENCY} and customer_id = (select customer_id from wallet.owners where identity_id = $2)`;

/** It has no row unless the wallet may be seen. */
export function currencyOf(scope: Scope, walletId: string): Statement<{ currency: string }> {
  return scope === 'any'
    ? { sql: ANY_CURRENCY, parameters: [walletId] }
    : { sql: OWN_CURRENCY, parameters: [walletId, scope.id] };
}

const NEWEST = `
  select ${columnsOf(FIELDS)} from wallet.entries
  where wallet_id = $1 and position between $2 and $3 and created_at between $4 and $5
  order by position desc limit $6`;

/** The newest of a span, or of its part before a position. */
export function newestIn(span: Span, before: bigint | undefined, limit: number): Statement<ListedEntry> {
  const { walletId, first, last, from, to } = span;
  const top = before !== undefined && before <= last ? before - 1n : last;
  return { sql: NEWEST, parameters: [walletId, first, top, from ?? '-infinity', to ?? 'infinity', limit] };
}
