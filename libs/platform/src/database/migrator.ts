import { setTimeout as sleep } from 'node:timers/promises';
import { type Connection, rowsOf } from './connection.pool';

/** SQL, and the indexes that are built after it. `on` is what follows that word in `create index`. */
export interface IndexedMigration {
  sql: string;
  indexes: Record<string, { on: string; isUnique?: true }>;
}

/** By name, and applied once each in the order of the names. A released one is never edited. */
export type Migrations = Record<string, string | IndexedMigration>;

const TURN_WITHIN_MS = 600_000;
/** PostgreSQL takes a moment to notice that a process has ended. */
const GONE_WITHIN_MS = 3_000;
const PAUSE_MS = 50;

/**
 * The sessions of a module's processes. Those of formats 1 and 2 go by another name if their URL sets one, which
 * is `$2`. This version's never do.
 */
const USERS = `
  select application_name as name, min(pid) as pid, min(host(client_addr)) as address from pg_stat_activity
  where datname = current_database() and (application_name ~ ('(^|/)' || $1 || '-module$') or application_name = $2)
  group by 1 order by 1`;

/** Brings one schema up to date, wholly or not at all. */
export class Migrator {
  constructor(
    private readonly connection: Connection,
    private readonly schema: string,
    private readonly migrations: Migrations,
    /** The `application_name` in the module's connection string, if it has one. */
    private readonly nameInUrl: string | null,
  ) {}

  /** The names that the schema lacks. It throws if the schema is newer than this version. */
  async due(): Promise<string[]> {
    const applied = await this.namesIn('migrations');
    const unknown = applied.find((name) => !(name in this.migrations));
    if (unknown) throw new Error(`a later version has migrated it (${unknown}): run that version`);
    return Object.keys(this.migrations)
      .filter((name) => !applied.includes(name))
      .sort();
  }

  /** Throws if it could not migrate now. A process that runs while a migration is due has another list of them. */
  async refuseBesideOtherVersion(): Promise<void> {
    const giveUpAtMs = performance.now() + GONE_WITHIN_MS;
    for (;;) {
      // In this order, since a replica of this version connects only after it has migrated.
      const users = await this.users();
      if ((await this.due()).length === 0 || users.length === 0) return;
      if (performance.now() > giveUpAtMs) {
        throw new Error(
          `it must be migrated, but another version uses it, as ${users.join(', ')}. Stop all its processes first`,
        );
      }
      await sleep(PAUSE_MS);
    }
  }

  /** Answers with the names that it applied. Its turn ends with its connection, which must be closed afterwards. */
  async migrate(): Promise<string[]> {
    await this.awaitTurn();
    const due = await this.due();
    if (due.length === 0) return due;
    await this.refuseBesideOtherVersion();
    await this.run("begin; set local lock_timeout = '1min'");
    await this.createSchema();
    // Format 2 lists some of its migrations in this table, and built their indexes later, which could be cut short.
    const begun = await this.namesIn('compatible_migrations');
    for (const name of due) await this.apply(name, begun.includes(name));
    await this.run(`drop table if exists ${this.schema}.compatible_migrations; commit`);
    return due;
  }

  private async awaitTurn(): Promise<void> {
    const giveUpAtMs = performance.now() + TURN_WITHIN_MS;
    const take = 'select where pg_try_advisory_lock(hashtextextended($1, 0))';
    while ((await rowsOf(this.connection, take, `migrating:${this.schema}`)).length === 0) {
      if (performance.now() > giveUpAtMs)
        throw new Error('another process has been migrating it for ten minutes');
      await sleep(PAUSE_MS);
    }
  }

  private async users(): Promise<string[]> {
    type User = Record<'name' | 'pid', string> & { address: string | null };
    const users = await rowsOf<User>(this.connection, USERS, this.schema, this.nameInUrl);
    return users.map(
      ({ name, pid, address }) => `"${name}" (session ${pid}${address ? ` from ${address}` : ''})`,
    );
  }

  private async namesIn(table: string): Promise<string[]> {
    const find = 'select from pg_tables where schemaname = $1 and tablename = $2';
    if ((await rowsOf(this.connection, find, this.schema, table)).length === 0) return [];
    const rows = await rowsOf<{ name: string }>(this.connection, `select name from ${this.schema}.${table}`);
    return rows.map(({ name }) => name);
  }

  private async createSchema(): Promise<void> {
    const { connection, schema } = this;
    // A role that owns its schema may have no right to create one, even "if not exists".
    const schemas = await rowsOf(connection, 'select from pg_namespace where nspname = $1', schema);
    if (schemas.length === 0) await this.run(`create schema ${schema}`);
    await this.run(
      `create table if not exists ${schema}.migrations (name varchar(255) primary key, timestamp varchar(255) not null)`,
    );
  }

  private async apply(name: string, hasSqlRun: boolean): Promise<void> {
    const { connection, schema } = this;
    const migration = this.migrations[name] as Migrations[string];
    const { sql, indexes }: IndexedMigration =
      typeof migration === 'string' ? { sql: migration, indexes: {} } : migration;
    if (!hasSqlRun) await this.run(sql);
    for (const [index, { on, isUnique }] of Object.entries(indexes)) {
      const usable = 'select from pg_index where indexrelid = to_regclass($1) and indisvalid';
      if ((await rowsOf(connection, usable, `${schema}.${index}`)).length > 0) continue;
      await this.run(
        `drop index if exists ${schema}.${index}; create ${isUnique ? 'unique' : ''} index ${index} on ${on}`,
      );
    }
    await rowsOf(
      connection,
      `insert into ${schema}.migrations values ($1, $2)`,
      name,
      new Date().toISOString(),
    );
  }

  private async run(sql: string): Promise<void> {
    await this.connection.query(sql, []);
  }
}
