/** Each new check is "not valid", which only spares reading the stored rows: they passed a stricter one. */
export const finishLegs = `
    alter table wallet.wallets
      drop constraint balance_not_negative, drop constraint hold_within_balance, drop constraint closed_is_empty,
      add constraint hold_within_balance
        check (held_minor >= 0 and shortfall_minor = greatest(held_minor - balance_minor, 0)) not valid,
      add constraint closed_is_empty check (status <> 'Closed' or (balance_minor = 0 and held_minor = 0)) not valid;

    alter table wallet.postings
      drop constraint postings_state_check,
      add constraint postings_state_check
        check (state in ('Posted', 'Held', 'Committed', 'Released', 'Refused')) not valid;
    drop trigger only_holds_change on wallet.postings;
    create trigger only_holds_change before update on wallet.postings
      for each row when (old.state not in ('Held', 'Committed')) execute function wallet.refuse_change();

    alter table wallet.entries
      drop constraint entries_balance_after_minor_check,
      add constraint only_force_overdraws check (balance_after_minor >= 0 or amount_minor > 0 or is_forced) not valid;

    alter table wallet.system_entries
      drop constraint system_entries_pkey,
      add constraint system_entries_key primary key using index system_entries_key;

    -- Each audited freeze that is still in force becomes a restriction, also on a wallet that was closed since.
    insert into wallet.restrictions (id, customer_id, wallet_id, is_freeze, reason, created_by, created_at)
    select coalesce(frozen.id, wallets.id), customer_id, wallets.id, true,
      coalesce(frozen.reason, 'No reason was recorded'), frozen.caller_id, coalesce(frozen.created_at, now())
    from wallet.wallets
    left join wallet.audit as frozen on frozen.subject_id = wallets.id and frozen.action = 'wallet.freeze'
      and not exists (
        select from wallet.audit where subject_id = wallets.id and action = 'wallet.unfreeze' and id > frozen.id
      )
    where status <> 'Active' and (status = 'Frozen' or frozen.id is not null);

    
    create function wallet.refuse_release() returns trigger language plpgsql as $$
    begin
      raise exception 'the upgrade is finished, and this process is of the release before it: replace it';
    end $$;
      create trigger release_is_shut_out before insert or update on wallet.wallets
        when (current_setting('application_name') = 'wallet-module') execute function wallet.refuse_release();
      create trigger release_is_shut_out before insert or update on wallet.postings
        when (current_setting('application_name') = 'wallet-module') execute function wallet.refuse_release();`;
