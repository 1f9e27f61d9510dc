export const ledger = `
  create table wallet.owners (
    customer_id uuid primary key,
    identity_id text not null unique,
    attempt integer not null,
    is_closed boolean not null default false
  );

  -- Balances are numeric: no sum of permitted amounts can overflow it. Free space keeps updates in their page.
  create table wallet.wallets (
    id uuid primary key,
    customer_id uuid not null references wallet.owners,
    currency text not null,
    status text not null default 'Active' check (status in ('Active', 'Frozen', 'Closed')),
    balance_minor numeric(38, 0) not null default 0 constraint balance_not_negative check (balance_minor >= 0),
    held_minor numeric(38, 0) not null default 0,
    entry_count bigint not null default 0,
    created_at timestamptz not null,
    unique (customer_id, currency),
    constraint hold_within_balance check (held_minor between 0 and balance_minor),
    constraint closed_is_empty check (status <> 'Closed' or balance_minor = 0)
  ) with (fillfactor = 70);
  create index on wallet.wallets (status, id) where status <> 'Active';

  -- What became of each transaction. A side without a wallet is the system account, or was not found.
  create table wallet.postings (
    transaction_id uuid primary key,
    sender_wallet_id uuid,
    receiver_wallet_id uuid,
    amount_minor bigint not null check (amount_minor > 0),
    currency text not null,
    state text not null check (state in ('Posted', 'Held', 'Released', 'Refused')),
    refusal jsonb
  );
  create index on wallet.postings (sender_wallet_id) where state = 'Held';
  create trigger only_holds_change before update on wallet.postings
    for each row when (old.state <> 'Held') execute function wallet.refuse_change();
  create trigger never_removed before delete or truncate on wallet.postings
    execute function wallet.refuse_change();

  create table wallet.entries (
    wallet_id uuid not null references wallet.wallets,
    position bigint not null,
    id uuid not null default gen_random_uuid(),
    transaction_id uuid not null,
    amount_minor bigint not null check (amount_minor <> 0),
    created_at timestamptz not null default date_trunc('milliseconds', clock_timestamp()),
    balance_after_minor numeric(38, 0) not null check (balance_after_minor >= 0),
    description text,
    primary key (wallet_id, position)
  );
  create trigger append_only before update or delete or truncate on wallet.entries
    execute function wallet.refuse_change();

  -- The system account of each currency. It keeps no running balance, and so has no row to queue on.
  create table wallet.system_entries (
    transaction_id uuid primary key,
    amount_minor bigint not null check (amount_minor <> 0),
    created_at timestamptz not null default date_trunc('milliseconds', clock_timestamp()),
    currency text not null
  );
  create trigger append_only before update or delete or truncate on wallet.system_entries
    execute function wallet.refuse_change();
`;
