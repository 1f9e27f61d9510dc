import { type LiveMigration, shutOutRelease } from '@app/platform';

/** Each new check is "not valid", which only spares reading the stored rows: they passed a stricter one. */
export const finishCorrections: LiveMigration = {
  finishesUpgrade: true,
  locks: ['transaction.transactions'],
  sql: `
    alter table transaction.transactions
      drop constraint transactions_type_check, drop constraint transactions_decision_check,
      drop constraint transactions_status_check,
      add constraint transactions_status_check
        check (status in ('Pending', 'InReview', 'Processing', 'Completed', 'Failed')) not valid,
      add constraint transactions_type_check
        check (type in ('Transfer', 'Deposit', 'Withdrawal', 'Reversal', 'Adjustment', 'Assignment')) not valid,
      add constraint transactions_decision_check
        check (decision in ('Approved', 'Rejected', 'Cancelled', 'Expired')) not valid;

    -- They allowed one reversal of a transaction, and one use of a reference among all sources.
    drop index transaction.transactions_original_id_idx, transaction.transactions_type_reference_idx;

    ${shutOutRelease('transaction', ['insert or update on transaction.transactions'])}`,
};
