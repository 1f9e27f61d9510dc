export const transactions = `
  create table transaction.transactions (
    id uuid primary key,
    sender_id uuid,
    receiver_id uuid,
    amount_minor bigint not null check (amount_minor > 0),
    created_at timestamptz not null,
    completed_at timestamptz,
    decided_at timestamptz,
    next_attempt_at timestamptz default now() + interval '3 seconds',
    attempts integer not null default 0,
    type text not null check (type in ('Transfer', 'Deposit', 'Withdrawal', 'Reversal')),
    status text not null default 'Pending' check (status in ('Pending', 'InReview', 'Completed', 'Failed')),
    currency text not null,
    sender_customer_number text collate "C",
    receiver_customer_number text collate "C",
    description text,
    reference text collate "C",
    original_id uuid references transaction.transactions,
    reason text,
    caller_id text collate "C" not null,
    idempotency_key text collate "C",
    ip_address text,
    rule_id uuid,
    decision text check (decision in ('Approved', 'Rejected')),
    failure_code text,
    failure_cause text
  );

  -- What makes a request happen once.
  create unique index on transaction.transactions (caller_id, idempotency_key) where idempotency_key is not null;
  create unique index on transaction.transactions (type, reference) where reference is not null;
  create unique index on transaction.transactions (original_id) where original_id is not null and status <> 'Failed';

  -- Histories and searches. Completed transfers are nearly all rows, and need no index to be found.
  create index on transaction.transactions (sender_customer_number, id) where sender_customer_number is not null;
  create index on transaction.transactions (receiver_customer_number, id) where receiver_customer_number is not null;
  create index on transaction.transactions (status, id) where status <> 'Completed';
  create index on transaction.transactions (type, id) where type <> 'Transfer';

  -- After, not before: a before trigger locks every row that is updated, also where its condition is false.
  create trigger outcome_is_final after update on transaction.transactions
    for each row when (old.status in ('Completed', 'Failed')) execute function transaction.refuse_change();
  create trigger never_removed before delete or truncate on transaction.transactions
    execute function transaction.refuse_change();
`;
