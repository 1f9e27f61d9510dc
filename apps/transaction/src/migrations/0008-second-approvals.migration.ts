import type { LiveMigration } from '@app/platform';

export const secondApprovals: LiveMigration = {
  locks: [],
  sql: '',
  indexes: { transactions_needing_approval: { on: 'transaction.transactions (id) where needs_approval' } },
};
