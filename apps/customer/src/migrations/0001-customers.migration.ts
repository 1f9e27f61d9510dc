export const customers = `
  create table customer.customers (
    id uuid primary key,
    customer_number text not null unique,
    email text not null unique,
    identity_id text unique,
    first_name text not null,
    last_name text not null,
    phone_number text,
    kyc_status text not null default 'Unverified',
    status text not null default 'Registering' check (status in ('Registering', 'Active', 'Closed')),
    registration_attempt integer not null default 1,
    unfinished_since timestamptz default now(),
    closing jsonb,
    created_at timestamptz not null,
    check (status = 'Registering' or identity_id is not null)
  );
  create index on customer.customers (unfinished_since) where unfinished_since is not null;
`;
