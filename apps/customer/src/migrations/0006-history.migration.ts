import type { IndexedMigration } from '@app/platform';

const TABLE = 'customer.history';

export const history: IndexedMigration = {
  sql: `
    alter table customer.customers add version integer not null default 1, add reopening jsonb;

    -- A customer's details as they were until a change.
    create table ${TABLE} (
      id uuid primary key,
      customer_id uuid not null references customer.customers,
      first_name text not null,
      last_name text not null,
      email text not null,
      phone_number text,
      kyc_status text not null,
      changed_fields text[] not null,
      changed_by text,
      created_at timestamptz not null
    );`,
  indexes: {
    history_by_customer: { on: `${TABLE} (customer_id, id)` },
    history_by_full_name: { on: `${TABLE} (lower(first_name || ' ' || last_name) text_pattern_ops)` },
    history_by_last_name: { on: `${TABLE} (lower(last_name) text_pattern_ops)` },
    history_by_email_start: { on: `${TABLE} (email text_pattern_ops)` },
  },
};
