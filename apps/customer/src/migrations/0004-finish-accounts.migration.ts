import type { LiveMigration } from '@app/platform';

/**
 * The last release would delete the login of an unfinished linking, and finish a customer's own closing as if it
 * were an admin's.
 */
export const finishAccounts: LiveMigration = {
  finishesUpgrade: true,
  locks: ['customer.customers'],
  sql: `
    -- A process of the last release that was idle, with no connection, has not been noticed. It can write no more.
    create function customer.refuse_release() returns trigger language plpgsql as $$
    begin
      raise exception 'the upgrade is finished, and this process is of the release before it: replace it';
    end $$;
    create trigger release_is_shut_out before insert or update or delete on customer.customers
      when (current_setting('application_name') = 'customer-module') execute function customer.refuse_release();`,
};
