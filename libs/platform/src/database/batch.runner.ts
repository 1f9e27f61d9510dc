import type { ConnectionPool } from './connection.pool';
import type { RowsOf, Statement } from './round.trip';

/** Longer than another replica's batch holds a lock, and short enough for the rest of this batch to wait. */
const LOCK_WAIT_MS = 25;

const BEGIN: Statement = { sql: 'begin isolation level read committed', parameters: [] };
const COMMIT: Statement = { sql: 'commit', parameters: [] };
const ROLLBACK: Statement = { sql: 'rollback', parameters: [] };
/** Until the transaction ends. Statements that are sent together are one transaction. */
const WAIT_BRIEFLY: Statement = {
  sql: `select set_config('lock_timeout', '${LOCK_WAIT_MS}', true)`,
  parameters: [],
};

/** Runs the statements on the path of a transfer: prepared, and in as few round trips as they allow. */
export class BatchRunner {
  constructor(private readonly pool: ConnectionPool) {}

  async run<Row>(statement: Statement<Row>): Promise<Row[]> {
    return (await this.pool.use((connection) => connection.send([statement])))[0] as Row[];
  }

  /** Rejects with `Busy`, having changed nothing, where `run` would wait for a lock. */
  async runUnlessBusy<Row>(statement: Statement<Row>): Promise<Row[]> {
    return (await this.pool.use((connection) => connection.send([WAIT_BRIEFLY, statement])))[1] as Row[];
  }

  /**
   * One transaction in two round trips. The reads are sent together but run in order, each on a new snapshot,
   * so one that follows a lock sees whatever the lock's last holder wrote. The writes are sent with the commit.
   *
   * It rejects with `Busy`, having changed nothing, rather than wait long for a lock.
   */
  readThenWrite<const Reads extends Statement[], Result>(
    reads: Reads,
    decide: (...rows: RowsOf<Reads>) => { writes: Statement[]; result: Result },
  ): Promise<Result> {
    return this.pool.use(async (connection) => {
      try {
        const [, , ...rows] = await connection.send([BEGIN, WAIT_BRIEFLY, ...reads]);
        const { writes, result } = decide(...(rows as RowsOf<Reads>));
        await connection.send([...writes, COMMIT]);
        return result;
      } catch (error) {
        // This fails only on a lost connection, which the pool then discards.
        await connection.send([ROLLBACK]).catch(() => undefined);
        throw error;
      }
    });
  }
}
