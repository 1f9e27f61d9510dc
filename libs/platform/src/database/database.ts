import { CamelCasePlugin, Kysely, type KyselyConfig, PostgresDialect, sql, type Transaction } from 'kysely';
import { Batcher } from '../batcher';
import { Turns } from '../turns';
import { BatchRunner } from './batch.runner';
import { ChangeRunner } from './change.runner';
import { announcement, connectionShortages, type PoolSizes } from './connection.budget';
import { ConnectionPool, type ConnectionSource } from './connection.pool';
import { whyNotReady } from './readiness.check';
import type { RowsOf, Statement } from './round.trip';
import { PLAN_BY_KEY_FOR_NOW } from './session.settings';

const STATEMENT_TIMEOUT_MS = 5_000;
const SLOW_WORK_TIMEOUT_MS = 600_000;

/** A few are enough to share the cost of a round trip, and a page that comes from disk then holds few others up. */
const MOST_PAGES = 8;

async function readTogether(pool: ConnectionPool, pages: Statement[][]): Promise<unknown[][][]> {
  const planByKey = { sql: PLAN_BY_KEY_FOR_NOW, parameters: [] };
  const [, ...results] = await pool.use((connection) => connection.send([planByKey, ...pages.flat()]));
  return pages.map(({ length }) => results.splice(0, length));
}

/** Tables and columns are snake_case in PostgreSQL and camelCase in code. */
function kyselyConfig(pool: ConnectionPool): KyselyConfig {
  return {
    dialect: new PostgresDialect({ pool }),
    plugins: [new CamelCasePlugin({ maintainNestedObjectKeys: true })],
  };
}

/** One module's connections to its own schema. */
export class Database<Tables = unknown> extends Kysely<Tables> {
  /** For the fixed statements that drive transactions, which no search or listing can keep waiting for a connection. */
  readonly batches: BatchRunner;
  private readonly pages: Batcher<Statement[], unknown[][]>;
  private readonly changes: ChangeRunner<Tables>;
  private readonly turns = new Turns();
  private latestScan: Promise<unknown> = Promise.resolve();
  /** Separate pools, so that work which holds a connection for long cannot starve the rest. */
  private readonly pools: Record<'requests' | 'batches', ConnectionPool> &
    Partial<Record<'locks' | 'scans', ConnectionPool>>;

  constructor(
    readonly schemaName: string,

    source: ConnectionSource,
    sizes: PoolSizes,
  ) {
    const usual = { name: announcement(schemaName, sizes), statementTimeoutMs: STATEMENT_TIMEOUT_MS };
    // One connection stays, so that other processes can count on this one.
    const requests = new ConnectionPool(source, { ...usual, size: sizes.requests, kept: 1 });
    super(kyselyConfig(requests));
    this.pools = {
      requests,
      batches: new ConnectionPool(source, { ...usual, size: sizes.batches, forBatches: true }),
    };
    if (sizes.locks) this.pools.locks = new ConnectionPool(source, { ...usual, size: sizes.locks });
    if (sizes.scans) {
      const options = { ...usual, size: sizes.scans, statementTimeoutMs: SLOW_WORK_TIMEOUT_MS };
      this.pools.scans = new ConnectionPool(source, options);
    }
    this.batches = new BatchRunner(this.pools.batches);
    this.pages = new Batcher('read page', (pages) => readTogether(requests, pages), {
      size: MOST_PAGES,
      atOnce: sizes.requests,
    });
    this.changes = new ChangeRunner(this, sizes.requests);
  }

  /** One database transaction. `work` may be run again after it has met a lock, so it must change nothing else. */
  atomically<Result>(work: (db: Transaction<Tables>) => Promise<Result>): Promise<Result> {
    return this.changes.run(work);
  }

  /**
   * For the pages that are read most. The statements share one round trip and are planned once for each connection, so
   * each must have one good plan whatever its parameters are.
   */
  readPrepared<const Reads extends Statement[]>(...reads: Reads): Promise<RowsOf<Reads>> {
    return this.pages.submit(reads) as Promise<RowsOf<Reads>>;
  }

  /**
   * Runs `work` while no other replica does for any of the same keys, which are taken in their order. The lock
   * belongs to the connection that `work` is given: it ends with the process, and whoever has lost it can no
   * longer write either. Within a process, work with the same first key waits without a connection.
   */
  exclusively<Result>(
    keys: string | string[],
    work: (db: Kysely<Tables>) => Promise<Result>,
  ): Promise<Result> {
    const all = [keys].flat();
    return this.turns.take(all[0] ?? '', () =>
      this.on('locks')
        .connection()
        .execute(async (db) => {
          try {
            for (const key of all)
              await sql`select pg_advisory_lock(hashtextextended(${`${this.schemaName}:${key}`}, 0))`.execute(
                db,
              );
            return await work(db);
          } finally {
            // This fails only on a lost connection, which has no locks.
            await sql`select pg_advisory_unlock_all()`.execute(db).catch(() => undefined);
          }
        }),
    );
  }

  /** Runs long reads that must all see the same moment. One runs at a time: it may outlast a wait for a connection. */
  inSnapshot<Result>(work: (db: Kysely<Tables>) => Promise<Result>): Promise<Result> {
    const scan = this.on('scans')
      .transaction()
      .setIsolationLevel('repeatable read')
      .setAccessMode('read only');
    const result = this.latestScan.then(() => scan.execute(work));
    this.latestScan = Promise.allSettled([result]).then(() => undefined);
    return result;
  }

  async whyNotReady(): Promise<string | undefined> {
    const pools = [this.pools.requests, this.pools.batches];
    return (await Promise.all(pools.map((pool) => whyNotReady(pool, this.schemaName)))).find(Boolean);
  }

  connectionShortages(): Promise<string[]> {
    return this.pools.requests.use(connectionShortages);
  }

  override async destroy(): Promise<void> {
    await Promise.all(Object.values(this.pools).map((pool) => pool.end()));
  }

  private on(name: 'locks' | 'scans'): Kysely<Tables> {
    const pool = this.pools[name];
    if (!pool) throw new Error(`The service table gives the ${this.schemaName} module no pool for ${name}`);
    return new Kysely(kyselyConfig(pool));
  }
}
