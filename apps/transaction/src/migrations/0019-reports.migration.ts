export const reports = `
  create table transaction.reports (
    id uuid primary key,
    transaction_id uuid not null unique references transaction.transactions,
    customer_number text not null,
    amount_minor bigint not null,
    currency text not null,
    reason text not null,
    description text,
    ip_address text,
    outcome text,
    answer text,
    refund_id uuid,
    resolved_by text,
    created_at timestamptz not null,
    resolved_at timestamptz
  );
  create index reports_open on transaction.reports (id) where outcome is null;
  create index reports_of_customer on transaction.reports (customer_number, id);`;
