import { Kysely, type Migration, Migrator, PostgresDialect, sql } from 'kysely';
import { auditMigration } from '../audit/audit.migration';
import type { ConnectionPool } from './connection.pool';

/** SQL by name, applied in the order of the names. A released migration is never edited. */
export type Migrations = Record<string, string>;

/**
 * Brings one schema up to date, in one transaction. Replicas that start together take turns, for up to ten minutes.
 * `pool` must have two connections, and be ended afterwards.
 */
export async function migrate(schema: string, own: Migrations, pool: ConnectionPool): Promise<string[]> {
  const migrations = Object.entries({ '0000-audit': auditMigration(schema), ...own }).map(
    ([name, text]): [string, Migration] => [name, { up: (db) => sql.raw(text).execute(db).then() }],
  );
  const db = new Kysely<unknown>({ dialect: new PostgresDialect({ pool }) });
  const migrator = new Migrator({
    db,
    provider: { getMigrations: () => Promise.resolve(Object.fromEntries(migrations)) },
    migrationTableSchema: schema,
    migrationTableName: 'migrations',
    migrationLockTableName: 'migrations_lock',
  });
  // Kysely's own lock does not cover the creation of its tables. This one ends with the pool.
  const { error, results = [] } = await db.connection().execute(async (holder) => {
    await sql`set lock_timeout = '10min'`.execute(holder);
    await sql`select pg_advisory_lock(hashtextextended(${`migrate:${schema}`}, 0))`.execute(holder);
    return migrator.migrateToLatest();
  });
  if (error) throw error as Error;
  return results.map(({ migrationName }) => migrationName);
}
