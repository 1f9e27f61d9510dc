import type { IndexedMigration } from '@app/platform';

const TABLE = 'customer.customers';

export const accounts: IndexedMigration = {
  sql: `
    alter table ${TABLE}
      add email_verified boolean not null default false,
      add erased_at timestamptz,
      add correction jsonb,
      add erasure jsonb,
      add has_login_agreed boolean not null default false,
      add login_differs boolean not null default false,
      add login_checked_at timestamptz not null default 'epoch',
      add login_due_at timestamptz,
      add link_sent_at timestamptz;

    -- How many links of a kind a login has been sent since a moment.
    create table customer.link_counts (
      identity_id text,
      kind text,
      since timestamptz not null default now(),
      count integer not null default 1,
      primary key (identity_id, kind)
    );

    -- An old address that has yet to be told of its change.
    create table customer.notices (
      id uuid primary key,
      customer_id uuid not null references ${TABLE},
      email text not null,
      next_attempt_at timestamptz not null default now(),
      created_at timestamptz not null
    );`,
  indexes: {
    customers_by_full_name: { on: `${TABLE} (lower(first_name || ' ' || last_name) text_pattern_ops)` },
    customers_by_last_name: { on: `${TABLE} (lower(last_name) text_pattern_ops)` },
    customers_by_email_start: { on: `${TABLE} (email text_pattern_ops)` },
    customers_by_login_check: { on: `${TABLE} (login_checked_at) where status = 'Active'` },
    customers_with_login_due: { on: `${TABLE} (login_due_at) where login_due_at is not null` },
    customers_whose_login_differs: { on: `${TABLE} (id) where login_differs` },
  },
};
