import type { IndexedMigration } from '@app/platform';

const TABLE = 'transaction.payment_requests';

export const requestExpiry: IndexedMigration = {
  sql: `
    alter table ${TABLE} drop constraint payment_requests_status_check,
      add constraint payment_requests_status_check
        check (status in ('Open', 'Paid', 'Declined', 'Cancelled', 'Expired')) not valid`,
  indexes: { payment_requests_by_expiry: { on: `${TABLE} (expires_at) where status = 'Open'` } },
};
