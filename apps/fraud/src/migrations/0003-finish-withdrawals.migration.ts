export const finishWithdrawals = `
    create function fraud.refuse_release() returns trigger language plpgsql as $$
    begin
      raise exception 'the upgrade is finished, and this process is of the release before it: replace it';
    end $$;
      create trigger release_is_shut_out before insert on fraud.checks
        when (current_setting('application_name') = 'fraud-module') execute function fraud.refuse_release();`;
