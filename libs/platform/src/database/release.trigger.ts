/**
 * SQL for a migration that finishes an upgrade. A process of the last release that was idle, with no connection, has
 * not been noticed: this refuses its `writes`, each such as `insert on fraud.checks`.
 */
export function shutOutRelease(schema: string, writes: string[]): string {
  const triggers = writes.map(
    (write) => `
      create trigger release_is_shut_out before ${write}
        when (current_setting('application_name') = '${schema}-module') execute function ${schema}.refuse_release();`,
  );
  return `
    create function ${schema}.refuse_release() returns trigger language plpgsql as $$
    begin
      raise exception 'the upgrade is finished, and this process is of the release before it: replace it';
    end $$;${triggers.join('')}`;
}
