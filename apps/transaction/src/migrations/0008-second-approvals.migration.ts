import type { IndexedMigration } from '@app/platform';

export const secondApprovals: IndexedMigration = {
  sql: '',
  indexes: { transactions_needing_approval: { on: 'transaction.transactions (id) where needs_approval' } },
};
