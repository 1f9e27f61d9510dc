import type { IndexedMigration } from '@app/platform';

export const limits: IndexedMigration = {
  sql: `
    create table transaction.limits (
      kyc_status text not null,
      currency text not null,
      max_balance_minor bigint not null,
      version integer generated always as identity,
      primary key (kyc_status, currency)
    );`,
  indexes: {
    transactions_destinations: {
      on: "transaction.transactions (sender_id) where destination is not null and status = 'Completed'",
    },
  },
};
