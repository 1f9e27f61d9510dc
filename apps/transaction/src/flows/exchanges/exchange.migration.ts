import type { IndexedMigration } from '@app/platform';

export const exchanges: IndexedMigration = {
  sql: `
    alter table transaction.transactions add to_amount_minor bigint, add to_currency text, add rate text, add quote_id uuid;

    create table transaction.rates (
      id uuid primary key,
      currency text not null,
      base text not null,
      rate text not null,
      margin_basis_points integer not null,
      valid_until timestamptz not null,
      status text not null,
      set_by text not null,
      set_at timestamptz not null,
      approved_by text,
      in_force_at timestamptz
    );
    create unique index rates_of_now on transaction.rates (currency, status) where status in ('Waiting', 'Current');
    create index rates_in_force on transaction.rates (currency, in_force_at) where in_force_at is not null;

    create table transaction.exchange_quotes (
      id uuid primary key,
      customer_id uuid not null,
      currency text not null,
      to_currency text not null,
      amount_minor bigint not null,
      to_amount_minor bigint not null,
      rate text not null,
      rate_ids uuid[] not null,
      expires_at timestamptz not null
    );
    create index on transaction.exchange_quotes (expires_at);`,
  indexes: {
    transactions_by_quote: {
      on: 'transaction.transactions (quote_id) where quote_id is not null',
      isUnique: true,
    },
  },
};
