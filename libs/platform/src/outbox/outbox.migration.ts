/** For each module that writes events. Like any other, it is never edited once released. */
export function outboxMigration(schema: string): string {
  return `
      create table ${schema}.outbox (
        key bigint generated always as identity primary key,
        event text not null,
        created_at timestamptz not null default now()
      ) with (vacuum_truncate = false)`;
}
