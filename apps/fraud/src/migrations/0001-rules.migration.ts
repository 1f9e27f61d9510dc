export const rules = `
  create table fraud.rules (
    id uuid primary key,
    kind text not null,
    action text not null check (action in ('Decline', 'Review')),
    is_active boolean not null,
    description text,
    parameters jsonb not null,
    revision integer not null default 1,
    created_at timestamptz not null
  );

  -- The verdict on every transfer. One that was not declined also carries its sender's running totals in
  -- that currency, so that the totals of any window are the difference of two rows.
  create table fraud.checks (
    transaction_id uuid primary key,
    sender_id uuid not null,
    amount_minor bigint not null,
    checked_at_ms bigint not null,
    running_count bigint,
    running_amount_minor numeric(38, 0),
    currency text not null,
    verdict text not null check (verdict in ('Approve', 'Review', 'Decline')),
    is_discounted boolean not null default false,
    rule_id uuid
  );
  create index on fraud.checks (sender_id, currency, checked_at_ms, running_count) where running_count is not null;
  create index on fraud.checks (sender_id, currency, checked_at_ms) where is_discounted;
`;
