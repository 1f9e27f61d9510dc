import type { IndexedMigration } from '@app/platform';

const SERIES = 'fraud.checks (sender_id, currency, type, checked_at_ms';

/** Formats 1 and 2 spell a withdrawal's currency "USD Withdrawal", and give a dropped check a negative time. */
export const checkTypes: IndexedMigration = {
  sql: `
    drop index fraud.checks_sender_id_currency_checked_at_ms_running_count_idx,
      fraud.checks_sender_id_currency_checked_at_ms_idx;
    alter table fraud.checks add type text not null default 'Transfer';
    alter table fraud.checks alter type drop default;
    alter table fraud.checks rename is_discounted to has_failed;
    update fraud.checks
    set currency = left(currency, 3), type = coalesce(nullif(substr(currency, 5), ''), type), checked_at_ms = abs(checked_at_ms)
    where length(currency) > 3 or checked_at_ms < 0;`,
  indexes: {
    checks_counted: { on: `${SERIES}, running_count) where running_count is not null` },
    checks_failed: { on: `${SERIES}) where has_failed and running_amount_minor is not null` },
  },
};
