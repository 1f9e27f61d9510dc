import { setTimeout as sleep } from 'node:timers/promises';
import { Busy } from '../errors/common.errors';
import { type Connection, rowsOf } from './connection.pool';
import { finishingNames, type LiveMigration, type Migrations, recordOf } from './migration.plan';

const WAIT_WITHIN_MS = 600_000;
/** Whoever comes after a migration that waits for a table waits too, so it soon gives way, and tries again. */
const TABLE_WAIT_MS = 250;
const RETRY_PAUSE_MS = 750;
const TURN_PAUSE_MS = 50;

/** The indexes that are missing, or that a build which was cut short has left unusable. */
const UNBUILT = `
  select name from unnest($2::text[]) as name
  where not exists (select from pg_index where indexrelid = to_regclass($1 || '.' || name) and indisvalid)`;

/** Brings one schema up to date. Its turn ends with its connection, which must be closed afterwards. */
export class Migrator {
  constructor(
    private readonly connection: Connection,
    private readonly schema: string,
    private readonly migrations: Migrations,
  ) {}

  /** Answers with the names that it applied, and whether the upgrade is finished. A new schema always is. */
  async migrate(mayFinish: boolean): Promise<{ applied: string[]; isFinished: boolean }> {
    await this.awaitTurn();
    const known = await this.appliedNames();
    const due = Object.keys(this.migrations)
      .filter((name) => !known.includes(name))
      .sort();
    const finishing = finishingNames(this.migrations).filter((name) => due.includes(name));
    const compatible = due.filter((name) => !finishing.includes(name));
    const isNew = known.length === 0;
    const last = isNew || mayFinish ? finishing : [];

    const steps = async (): Promise<void> => {
      for (const name of compatible) await this.apply(name, isNew);
      await this.buildIndexes(isNew);
      for (const name of last) await this.apply(name, isNew);
    };
    // Nobody uses a new schema yet, so it is made at once or not at all.
    await (isNew ? this.inTransaction(steps) : steps());
    return { applied: [...compatible, ...last], isFinished: last.length === finishing.length };
  }

  /**
   * It asks again and again: an index that is being built would wait for a statement that waited for this lock. The
   * last release does wait for its own, which therefore has another name.
   */
  private async awaitTurn(): Promise<void> {
    const giveUpAtMs = performance.now() + WAIT_WITHIN_MS;
    const take = 'select where pg_try_advisory_lock(hashtextextended($1, 0))';
    while ((await rowsOf(this.connection, take, `migrating:${this.schema}`)).length === 0) {
      if (performance.now() > giveUpAtMs)
        throw new Error('another process has been migrating it for ten minutes');
      await sleep(TURN_PAUSE_MS);
    }
  }

  private async appliedNames(): Promise<string[]> {
    const { connection, schema } = this;
    // A role that owns its schema may have no right to create one, even "if not exists".
    const schemas = await rowsOf(connection, 'select from pg_namespace where nspname = $1', schema);
    if (schemas.length === 0) await this.run(`create schema ${schema}`);
    const namesIn = async (table: string): Promise<string[]> => {
      await this.run(
        `create table if not exists ${schema}.${table} (name varchar(255) primary key, timestamp varchar(255) not null)`,
      );
      const rows = await rowsOf<{ name: string }>(connection, `select name from ${schema}.${table}`);
      return rows.map(({ name }) => name);
    };
    const binding = await namesIn('migrations');
    const unknown = binding.find((name) => !(name in this.migrations));
    if (unknown) throw new Error(`a later version has migrated it (${unknown}): run that version`);
    return [...binding, ...(await namesIn('compatible_migrations'))];
  }

  private async apply(name: string, isNew: boolean): Promise<void> {
    const migration = this.migrations[name] as Migrations[string];
    const record = `insert into ${this.schema}.${recordOf(migration)} values ($1, $2)`;
    const change = async (): Promise<void> => {
      await this.run(typeof migration === 'string' ? migration : withLocks(migration));
      await rowsOf(this.connection, record, name, new Date().toISOString());
    };
    if (isNew) return change();
    const giveUpAtMs = performance.now() + WAIT_WITHIN_MS;
    for (;;) {
      try {
        await this.inTransaction(change);
        return;
      } catch (error) {
        if (!(error instanceof Busy)) throw error;
        if (performance.now() < giveUpAtMs) {
          await sleep(RETRY_PAUSE_MS);
          continue;
        }
        throw new Error(`${name} has waited ten minutes for a table that another session uses`, {
          cause: error,
        });
      }
    }
  }

  private async buildIndexes(isNew: boolean): Promise<void> {
    const indexes = new Map(
      Object.values(this.migrations).flatMap((each) =>
        typeof each === 'string' ? [] : Object.entries(each.indexes ?? {}),
      ),
    );
    const unbuilt = await rowsOf<{ name: string }>(this.connection, UNBUILT, this.schema, [
      ...indexes.keys(),
    ]);
    const how = isNew ? '' : 'concurrently';
    for (const [name, { on, isUnique }] of indexes) {
      if (!unbuilt.some((index) => index.name === name)) continue;
      await this.run(`drop index ${how} if exists ${this.schema}.${name}`);
      await this.run(`create ${isUnique ? 'unique' : ''} index ${how} ${name} on ${on}`);
    }
  }

  private async inTransaction(work: () => Promise<void>): Promise<void> {
    await this.run('begin');
    try {
      await work();
      await this.run('commit');
    } catch (error) {
      // This fails only on a lost connection, which has no transaction.
      await this.run('rollback').catch(() => undefined);
      throw error;
    }
  }

  private async run(sql: string): Promise<void> {
    await this.connection.query(sql, []);
  }
}

/** The first lock keeps no request waiting, and is waited for long enough that autovacuum gives way. */
function withLocks({ locks, sql }: LiveMigration): string {
  if (locks.length === 0) return sql;
  return `
    set local lock_timeout = '5s';
    lock table ${locks.join()} in share update exclusive mode;
    set local lock_timeout = ${TABLE_WAIT_MS};
    lock table ${locks.join()} in access exclusive mode;
    ${sql}`;
}
