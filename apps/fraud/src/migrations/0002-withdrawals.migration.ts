import type { LiveMigration } from '@app/platform';

export const withdrawals: LiveMigration = {
  locks: ['fraud.rules'],
  sql: `alter table fraud.rules add applies_to text[] not null default '{Transfer}'`,
};
