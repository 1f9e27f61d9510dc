import { CamelCasePlugin, Kysely, type KyselyConfig, PostgresDialect, sql } from 'kysely';
import { BatchRunner } from './batch.runner';
import { ConnectionPool, type ConnectionSource, type PoolOptions } from './connection.pool';

const STATEMENT_TIMEOUT_MS = 5_000;
const SLOW_WORK_TIMEOUT_MS = 600_000;
const SLOW_WORK_CONNECTIONS = 2;

/** Tables and columns are snake_case in PostgreSQL and camelCase in code. */
function kyselyConfig(source: ConnectionSource, options: PoolOptions): KyselyConfig {
  return {
    dialect: new PostgresDialect({ pool: new ConnectionPool(source, options) }),
    plugins: [new CamelCasePlugin({ maintainNestedObjectKeys: true })],
  };
}

/** One module's connections to its own schema. */
export class Database<Tables = unknown> extends Kysely<Tables> {
  /** For the fixed statements that drive transactions, which no search or listing can keep waiting for a connection. */
  readonly batches: BatchRunner;
  /** Separate pools, so that work which holds a connection for long cannot starve the rest. */
  private readonly forLocks: Kysely<Tables>;
  private readonly forScans: Kysely<Tables>;

  constructor(
    readonly schemaName: string,
    source: ConnectionSource,
    poolSize: number,
  ) {
    const options = {
      name: `${schemaName}-module`,
      size: poolSize,
      statementTimeoutMs: STATEMENT_TIMEOUT_MS,
    };
    super(kyselyConfig(source, options));
    this.batches = new BatchRunner(new ConnectionPool(source, { ...options, forBatches: true }));
    this.forLocks = new Kysely(kyselyConfig(source, options));
    this.forScans = new Kysely(
      kyselyConfig(source, {
        ...options,
        size: SLOW_WORK_CONNECTIONS,
        statementTimeoutMs: SLOW_WORK_TIMEOUT_MS,
      }),
    );
  }

  /**
   * Runs `work` while no other replica does for the same key. The lock belongs to the connection that `work`
   * is given: it ends with the process, and whoever has lost it can no longer write either.
   */
  exclusively<Result>(key: string, work: (db: Kysely<Tables>) => Promise<Result>): Promise<Result> {
    return this.forLocks.connection().execute(async (db) => {
      try {
        await sql`select pg_advisory_lock(hashtextextended(${`${this.schemaName}:${key}`}, 0))`.execute(db);
        return await work(db);
      } finally {
        // This fails only on a lost connection, which has no locks.
        await sql`select pg_advisory_unlock_all()`.execute(db).catch(() => undefined);
      }
    });
  }

  /** Runs long reads that must all see the same moment. */
  inSnapshot<Result>(work: (db: Kysely<Tables>) => Promise<Result>): Promise<Result> {
    return this.forScans
      .transaction()
      .setIsolationLevel('repeatable read')
      .setAccessMode('read only')
      .execute(work);
  }

  isUp(): Promise<boolean> {
    return sql`select 1`.execute(this).then(
      () => true,
      () => false,
    );
  }

  override async destroy(): Promise<void> {
    await Promise.all([
      super.destroy(),
      this.batches.end(),
      this.forLocks.destroy(),
      this.forScans.destroy(),
    ]);
  }
}
