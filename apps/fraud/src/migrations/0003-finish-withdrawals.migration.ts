import type { LiveMigration } from '@app/platform';

export const finishWithdrawals: LiveMigration = {
  finishesUpgrade: true,
  locks: ['fraud.checks'],
  sql: `
    -- A process of the last release that was idle, with no connection, has not been noticed. It gives no more verdicts.
    create function fraud.refuse_release() returns trigger language plpgsql as $$
    begin
      raise exception 'the upgrade is finished, and this process is of the release before it: replace it';
    end $$;
    create trigger release_is_shut_out before insert on fraud.checks
      when (current_setting('application_name') = 'fraud-module') execute function fraud.refuse_release();`,
};
