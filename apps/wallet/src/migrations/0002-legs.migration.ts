import type { IndexedMigration } from '@app/platform';

export const legs: IndexedMigration = {
  sql: `
    -- How far force has taken a wallet below its holds, or below zero. Only a forced posting raises it.
    alter table wallet.wallets add shortfall_minor numeric(38, 0) not null default 0;

    -- Without legs, a posting has the two that its sender and receiver give. Without held_minor, it holds its amount.
    alter table wallet.postings add legs jsonb, add held_minor bigint, add is_forced boolean not null default false;

    alter table wallet.entries
      add type text, add counterparty_customer_number text, add reference text,
      add is_forced boolean not null default false;

    alter table wallet.system_entries
      add account text not null default 'Settlement',
      add type text, add counterparty_customer_number text, add reference text, add description text;

    -- A system account's balance with all entries up to a moment.
    create table wallet.checkpoints (
      account text,
      currency text,
      at timestamptz,
      balance_minor numeric(38, 0) not null,
      primary key (account, currency, at)
    );

    -- Without a wallet, it covers all of the customer's. A freeze is one that the freeze route made.
    create table wallet.restrictions (
      id uuid primary key,
      customer_id uuid not null references wallet.owners on delete cascade,
      wallet_id uuid,
      is_freeze boolean not null,
      reason text not null,
      created_by text,
      created_at timestamptz not null,
      lifted_by text,
      lifted_at timestamptz,
      lift_reason text
    );
    create index on wallet.restrictions (customer_id, id);
    create index on wallet.restrictions (id) where lifted_at is null;
    create trigger lifted_once before update on wallet.restrictions
      for each row when (old.lifted_at is not null) execute function wallet.refuse_change();`,
  indexes: {
    system_entries_key: { on: 'wallet.system_entries (transaction_id, account, currency)', isUnique: true },
    system_entries_by_time: { on: 'wallet.system_entries (account, currency, created_at, transaction_id)' },
  },
};
