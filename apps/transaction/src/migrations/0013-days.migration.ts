import type { IndexedMigration } from '@app/platform';

/** The totals now hold only completed money, by the day of its booking. The worker makes them anew. */
export const days: IndexedMigration = {
  sql: `
    drop function transaction.note_latecomers, transaction.uncount cascade;
    drop table transaction.uncounted, transaction.daily_totals;

    -- What was completed before summed_before_ms. A day is counted from 1970.
    create table transaction.daily_totals (
      currency text,
      day integer,
      type text,
      count bigint not null,
      amount_minor numeric(38, 0) not null,
      fees_minor numeric(38, 0) not null,
      primary key (currency, day, type)
    );
    alter table transaction.summing drop closed_before_ms;
    update transaction.summing set summed_before_ms = 0;`,
  indexes: {
    transactions_completed_late: {
      on: `transaction.transactions (completed_at)
        where completed_at - created_at > interval '1 minute' or completed_at - created_at < interval '-1 minute'`,
    },
  },
};
