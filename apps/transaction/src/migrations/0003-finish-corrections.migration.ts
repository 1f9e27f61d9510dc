/** Each new check is "not valid", which only spares reading the stored rows: they passed a stricter one. */
export const finishCorrections = `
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

    
    create function transaction.refuse_release() returns trigger language plpgsql as $$
    begin
      raise exception 'the upgrade is finished, and this process is of the release before it: replace it';
    end $$;
      create trigger release_is_shut_out before insert or update on transaction.transactions
        when (current_setting('application_name') = 'transaction-module') execute function transaction.refuse_release();`;
