const IS_CANDIDATE = "line_id is null and not is_cancelled and status <> 'Failed'";

export const bank = `
  create table bank.accounts (
    id uuid primary key,
    status text not null,
    name text not null,
    currency text not null,
    holder_name text not null,
    iban text,
    account_number text,
    bic text,
    routing_number text,
    opening_date text collate "C" not null,
    opening_minor bigint not null,
    takes_top_ups boolean not null,
    pays_out boolean not null,
    csv jsonb,
    waiting_change jsonb,
    requested_by text,
    created_at timestamptz not null,
    version integer not null
  );

  create table bank.statements (
    id uuid primary key,
    account_id uuid not null references bank.accounts,
    status text not null,
    counts boolean not null,
    file_name text,
    currency text not null,
    closing_date text collate "C" not null,
    closing_minor bigint not null,
    lines integer not null,
    new_lines integer not null,
    top_ups_minor numeric not null,
    last_sequence_number bigint,
    missing_sequence_numbers float8[] not null,
    uploaded_by text not null,
    person jsonb not null,
    approved_by text,
    void_requested_by text,
    void_reason text,
    version integer not null,
    created_at timestamptz not null
  );
  create index on bank.statements (account_id, id);
  create index on bank.statements (account_id, closing_date, id) where counts;
  create index on bank.statements (id) where status in ('Booking', 'Voiding');

  create table bank.files (statement_id uuid primary key references bank.statements, gzipped bytea not null);
  alter table bank.files alter gzipped set storage external;

  create table bank.lines (
    id uuid primary key,
    account_id uuid not null references bank.accounts,
    statement_id uuid references bank.statements,
    amount_minor bigint not null,
    rest_minor numeric not null,
    payout_id uuid,
    file_id uuid,
    bookings integer not null default 0,
    is_return boolean not null,
    is_due boolean not null default false,
    is_left_to_staff boolean not null default false,
    status text not null,
    currency text not null,
    day text collate "C" not null,
    bank_reference text collate "C",
    end_to_end_id text,
    batch_id text,
    text text not null,
    payer_name text,
    payer_account text,
    open_because text,
    failure_code text
  );
  create index on bank.lines (account_id, day);
  create index on bank.lines (statement_id, id);
  create index on bank.lines (id) where status = 'Open';
  create index on bank.lines (statement_id, (amount_minor > 0), id) where is_due;
  create unique index on bank.lines (account_id) where statement_id is null;

  create table bank.offsets (
    line_id uuid not null references bank.lines,
    other_line_id uuid not null references bank.lines,
    amount_minor numeric not null
  );
  create index on bank.offsets (line_id);
  create index on bank.offsets (other_line_id);

  create table bank.movements (
    id uuid primary key,
    line_id uuid,
    booked_by_line_id uuid,
    original_id uuid,
    file_id uuid,
    amount_minor bigint not null,
    completed_at timestamptz,
    is_payout boolean not null,
    is_books_only boolean not null,
    is_settled_by_line boolean not null default false,
    is_cancelled boolean not null default false,
    type text not null,
    status text not null,
    failure_code text,
    currency text not null,
    day text collate "C" not null,
    customer_number text collate "C",
    reference text collate "C",
    source text collate "C"
  );
  create index on bank.movements (line_id) where line_id is not null;
  create index on bank.movements (original_id) where original_id is not null;
  create index on bank.movements (file_id) where file_id is not null;
  create index on bank.movements (completed_at) where status <> 'Failed';
  create index on bank.movements (amount_minor, customer_number) where type = 'Deposit' and booked_by_line_id is null;
  create index on bank.movements (currency, amount_minor, day) where ${IS_CANDIDATE};
  create index on bank.movements (customer_number, amount_minor) where ${IS_CANDIDATE};
  create index on bank.movements (lower(reference)) where ${IS_CANDIDATE};

  create table bank.orders (
    id bigint generated always as identity primary key,
    line_id uuid not null,
    terms jsonb not null,
    person jsonb not null
  );
  create index on bank.orders (line_id);

  create table bank.payout_files (
    id uuid primary key,
    account_id uuid not null references bank.accounts,
    status text not null,
    payouts jsonb[] not null,
    content text,
    fetches jsonb[] not null,
    person jsonb not null,
    created_by text not null,
    created_at timestamptz not null
  );
  create index on bank.payout_files (id) where status = 'Making';

  create table bank.reports (
    id uuid primary key,
    currency text not null,
    figures json not null,
    note text,
    signed_by text not null
  );

  create trigger append_only before update or delete or truncate on bank.reports execute function bank.refuse_change();
  create trigger append_only before update or delete or truncate on bank.files execute function bank.refuse_change();
`;
