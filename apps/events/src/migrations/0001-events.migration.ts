export const events = `
  -- One row. It counts in place of a sequence, which would leave gaps and hand out numbers ahead of their commits.
  create table events.head (
    is_only boolean primary key default true check (is_only),
    position bigint not null default 0,
    pruned_position bigint not null default 0,
    pruned_id uuid not null default '00000000-0000-0000-0000-000000000000',
    stored_at timestamptz not null default now()
  ) with (fillfactor = 10);
  insert into events.head default values;

  create table events.events (
    position bigint primary key,
    id uuid not null unique,
    timestamp timestamptz not null,
    stored_at timestamptz not null,
    is_payment boolean not null,
    type text not null,
    party text,
    other_party text,
    data json not null
  );
  create index events_by_time on events.events (stored_at, position);
  create index events_by_party on events.events (party, position) where party is not null;
  create index events_by_other_party on events.events (other_party, position) where other_party is not null;
  create index events_of_payments on events.events (position) where is_payment;
  -- Most events are of that type, and need no index to be found.
  create index events_by_type on events.events (type, position) where type <> 'transaction.completed';

  create table events.webhooks (
    id uuid primary key,
    url text not null,
    types text[] not null,
    description text,
    is_active boolean not null,
    disabled_reason text check (disabled_reason in ('Gone', 'Failing')),
    secret text not null,
    old_secret text,
    old_secret_expires_at timestamptz,
    position bigint not null,
    is_starting_over boolean not null default false,
    failing_since timestamptz,
    paused_until timestamptz,
    created_at timestamptz not null
  );

  -- No foreign key: a webhook may have too many deliveries to delete with it. They are pruned like any others.
  create table events.deliveries (
    webhook_id uuid not null,
    position bigint not null,
    status text not null default 'Pending' check (status in ('Pending', 'Delivered', 'Failed')),
    failures integer not null default 0,
    next_attempt_at timestamptz default now() check ((next_attempt_at is not null) = (status = 'Pending')),
    attempts jsonb[] not null default '{}',
    primary key (webhook_id, position)
  );
  create index deliveries_due on events.deliveries (webhook_id, next_attempt_at, position) where status = 'Pending';
  create index deliveries_failed on events.deliveries (webhook_id, position) where status = 'Failed';
`;
