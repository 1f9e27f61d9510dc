import type { IndexedMigration } from '@app/platform';

const TABLE = 'transaction.transactions';

export const safeDefaults: IndexedMigration = {
  sql: `
    -- What has failed by now keeps its reference.
    alter table ${TABLE} add frees_reference boolean not null default false;
    update ${TABLE} set frees_reference = true
    where type in ('Deposit', 'Adjustment') and status in ('Pending', 'InReview');
    drop index transaction.transactions_by_reference;

    -- A reversal may give back only a fee. The stored rows passed a stricter check.
    alter table ${TABLE} drop constraint transactions_amount_minor_check,
      add constraint transactions_amount_minor_check
        check (amount_minor > 0 or (amount_minor = 0 and type = 'Reversal' and fee_minor is not null)) not valid;

    -- A fee that is removed and set again must not get a version that it has had.
    alter table transaction.fees add version integer generated always as identity;`,
  indexes: {
    transactions_with_reference: { on: `${TABLE} (reference) where reference is not null` },
    transactions_one_per_reference: {
      on: `${TABLE} (reference, type, coalesce(lower(source), ''))
        where reference is not null and not (frees_reference and status = 'Failed')`,
      isUnique: true,
    },
    transactions_without_key: {
      on: `${TABLE} (caller_id, amount_minor, id) where idempotency_key is null and reference is null`,
    },
    transactions_refused: {
      on: `${TABLE} (caller_id, created_at) where reference is null and original_id is null
        and failure_code not in ('cancelled', 'expired', 'payout_failed')`,
    },
    payment_requests_open_by_payer: {
      on: "transaction.payment_requests (payer_customer_number, requester_id) where status = 'Open'",
    },
  },
};
