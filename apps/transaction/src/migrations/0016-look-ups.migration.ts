import type { IndexedMigration } from '@app/platform';

const TABLE = 'transaction.transactions';

export const lookUps: IndexedMigration = {
  sql: `
    alter table ${TABLE} add failure_reason text;
    drop index transaction.transactions_by_payout_reference;`,
  // A transfer has neither reference, and so is in neither.
  indexes: {
    transactions_reference_any_case: { on: `${TABLE} (lower(reference)) where reference is not null` },
    transactions_payout_reference_any_case: {
      on: `${TABLE} (lower(payout_reference)) where payout_reference is not null`,
    },
  },
};
