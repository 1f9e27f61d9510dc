import { Busy } from '../errors/common.errors';
import type { ConnectionPool } from './connection.pool';
import type { RowsOf, Statement } from './round.trip';

const RETRY_FOR_MS = 5_000;

const BEGIN: Statement = { sql: 'begin isolation level read committed', parameters: [] };
const COMMIT: Statement = { sql: 'commit', parameters: [] };
const ROLLBACK: Statement = { sql: 'rollback', parameters: [] };

/** Runs the statements on the path of a transfer: prepared, and in as few round trips as they allow. */
export class BatchRunner {
  constructor(private readonly pool: ConnectionPool) {}

  async run<Row>(statement: Statement<Row>): Promise<Row[]> {
    const giveUpAtMs = performance.now() + RETRY_FOR_MS;
    for (;;) {
      try {
        return await this.runUnlessBusy(statement);
      } catch (error) {
        if (!(error instanceof Busy) || performance.now() > giveUpAtMs) throw error;
      }
    }
  }

  /** Rejects with `Busy`, having changed nothing, where `run` would wait for a lock. */
  async runUnlessBusy<Row>(statement: Statement<Row>): Promise<Row[]> {
    return (await this.pool.use((connection) => connection.send([statement])))[0] as Row[];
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
        const [, ...rows] = await connection.send([BEGIN, ...reads]);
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
