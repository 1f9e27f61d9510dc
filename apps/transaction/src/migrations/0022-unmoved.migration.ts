import type { IndexedMigration } from '@app/platform';

/** All that the summary needs of what has failed or waits, so that it reads no rows. A payment that completes at once never writes it. */
export const unmoved: IndexedMigration = {
  sql: '',
  indexes: {
    transactions_unmoved: {
      on: `transaction.transactions (currency, id) include (created_at, type, status, amount_minor, fee_minor)
        where status <> 'Completed' and status <> 'Pending'`,
    },
  },
};
