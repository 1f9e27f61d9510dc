import type { IndexedMigration } from '@app/platform';

const TABLE = 'transaction.transactions';

export const kinds: IndexedMigration = {
  sql: `
    -- A new type then needs no migration.
    alter table ${TABLE} add kind text, drop constraint transactions_type_check;
    alter table ${TABLE} rename parked_minor to diverted_minor;
    alter table transaction.owed_discounts rename to unreported_failures;
    drop index transaction.transactions_by_address, transaction.transactions_by_amount;`,
  // Each transaction is Pending for a moment, and would be written to these twice.
  indexes: {
    transactions_address: {
      on: `${TABLE} (ip_address, id) where ip_address is not null and status <> 'Pending'`,
    },
    transactions_amount: { on: `${TABLE} (currency, amount_minor) where status <> 'Pending'` },
  },
};
