import type { IndexedMigration } from '@app/platform';

const TABLE = 'transaction.transactions';

export const corrections: IndexedMigration = {
  sql: `
    alter table ${TABLE}
      add is_forced boolean not null default false,
      add needs_approval boolean not null default false,
      add account text,
      add source text,
      add on_refusal text,
      add suspense_reason text,
      add asked_minor bigint,
      add deposit_id uuid,
      add assignment_id uuid,
      add suspense_minor bigint,
      add decided_by text,
      add decision_reason text;

    -- Transfers that ended while the fraud module was out of reach, and that it must still stop counting.
    create table transaction.owed_discounts (id uuid primary key);`,
  indexes: {
    transactions_by_reference: {
      on: `${TABLE} (reference, type, coalesce(lower(source), '')) where reference is not null`,
      isUnique: true,
    },
    transactions_by_original: { on: `${TABLE} (original_id, id) where original_id is not null` },
    transactions_by_deposit: { on: `${TABLE} (deposit_id) where deposit_id is not null` },
    transactions_in_suspense: { on: `${TABLE} (id) where suspense_reason is not null` },
    transactions_by_officer: { on: `${TABLE} (caller_id, created_at) where type <> 'Transfer'` },
    transactions_by_rule: { on: `${TABLE} (rule_id, id) where rule_id is not null` },
    transactions_by_address: { on: `${TABLE} (ip_address, id) where ip_address is not null` },
    transactions_by_amount: { on: `${TABLE} (currency, amount_minor)` },
  },
};
