import type { IndexedMigration } from '@app/platform';

export const debts: IndexedMigration = {
  sql: `
    -- The time of its entries. Earlier postings have it only there.
    alter table wallet.postings add posted_at timestamptz;

    create table wallet.reconciliations (
      id uuid primary key,
      status text not null default 'Running' check (status in ('Running', 'Completed', 'Failed')),
      checks_done integer not null default 0,
      problems jsonb,
      started_by text not null,
      created_at timestamptz not null,
      ended_at timestamptz,
      -- While a process works on it, it keeps this ahead.
      leased_until timestamptz not null default '-infinity'
    );
    create unique index on wallet.reconciliations (status) where status = 'Running';`,
  indexes: {
    wallets_in_debt: { on: 'wallet.wallets (id) where shortfall_minor > 0' },
    entries_in_debt: { on: 'wallet.entries (created_at) where balance_after_minor < 0' },
  },
};
