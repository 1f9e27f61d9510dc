import { type LiveMigration, shutOutRelease } from '@app/platform';

export const finishWithdrawals: LiveMigration = {
  finishesUpgrade: true,
  locks: ['fraud.checks'],
  sql: shutOutRelease('fraud', ['insert on fraud.checks']),
};
