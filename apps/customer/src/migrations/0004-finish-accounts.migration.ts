export const finishAccounts = `
    create function customer.refuse_release() returns trigger language plpgsql as $$
    begin
      raise exception 'the upgrade is finished, and this process is of the release before it: replace it';
    end $$;
      create trigger release_is_shut_out before insert or update or delete on customer.customers
        when (current_setting('application_name') = 'customer-module') execute function customer.refuse_release();`;
