export const notices = `
  alter table customer.customers add notices jsonb not null default '{}', add locking jsonb;

  alter table customer.notices
    alter email drop not null,
    add kind text not null default 'emailChanged',
    add details jsonb not null default '{}',
    add count integer,
    add is_sending boolean not null default false,
    add sent_at timestamptz;
  create index notices_due on customer.notices (next_attempt_at) where sent_at is null;
  create index notices_sent on customer.notices (sent_at) where sent_at is not null;
  create index notices_of_customer on customer.notices (customer_id);

  -- It has its one row while notices are on.
  create table customer.feed_place (
    is_only boolean primary key default true check (is_only),
    after_id uuid,
    since timestamptz not null,
    latest timestamptz not null
  );`;
