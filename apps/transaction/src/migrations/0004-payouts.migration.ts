import type { IndexedMigration } from '@app/platform';

const TABLE = 'transaction.transactions';

export const payouts: IndexedMigration = {
  sql: `
    alter table ${TABLE}
      add fee_minor bigint,
      add max_fee_minor bigint,
      add refunds_fee boolean not null default false,
      add excess_minor bigint,
      add parked_minor bigint,
      add payment_request_id uuid,
      add destination text,
      add claimed_by text,
      add payout_result text,
      add reported_at timestamptz,
      add payout_reference text collate "C";

    create table transaction.fees (
      type text,
      currency text,
      fixed_minor bigint not null,
      basis_points integer not null,
      min_minor bigint,
      max_minor bigint,
      primary key (type, currency)
    );

    -- One that is Open shows as Expired once its time has passed.
    create table transaction.payment_requests (
      id uuid primary key,
      status text not null check (status in ('Open', 'Paid', 'Declined', 'Cancelled')),
      requester_id uuid not null,
      requester_customer_number text collate "C" not null,
      asked_customer_number text collate "C",
      payer_customer_number text collate "C",
      amount_minor bigint not null check (amount_minor > 0),
      currency text not null,
      description text,
      idempotency_key text collate "C",
      transaction_id uuid,
      expires_at timestamptz,
      created_at timestamptz not null
    );
    create unique index on transaction.payment_requests (requester_id, idempotency_key) where idempotency_key is not null;
    create index on transaction.payment_requests (requester_customer_number, id);
    create index on transaction.payment_requests (payer_customer_number, id) where payer_customer_number is not null;
    create index on transaction.payment_requests (requester_id) where status = 'Open';
    create trigger end_is_final before update on transaction.payment_requests
      for each row when (old.status <> 'Open') execute function transaction.refuse_change();`,
  indexes: {
    transactions_one_per_request: {
      on: `${TABLE} (payment_request_id) where payment_request_id is not null and status <> 'Failed'`,
      isUnique: true,
    },
    transactions_by_payout_reference: {
      on: `${TABLE} (payout_reference) where payout_reference is not null`,
    },
  },
};
