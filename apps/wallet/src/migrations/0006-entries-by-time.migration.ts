import type { IndexedMigration } from '@app/platform';

/** A wallet's first entries are soon read without it, so transfers between ordinary wallets need not write it. */
export const entriesByTime: IndexedMigration = {
  sql: '',
  indexes: {
    later_entries_by_time: { on: 'wallet.entries (wallet_id, created_at, position) where position > 2000' },
  },
};
