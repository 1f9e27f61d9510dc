import type { LiveMigration } from '@app/platform';

export const secondOfficer: LiveMigration = {
  locks: ['wallet.restrictions'],
  sql: 'alter table wallet.restrictions add needs_second_officer boolean not null default false',
};
