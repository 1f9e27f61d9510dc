import type { ConnectionPool } from './connection.pool';
import type { Statement } from './round.trip';

type RowsOf<Reads> = { [Index in keyof Reads]: Reads[Index] extends Statement<infer Row> ? Row[] : never };

const BEGIN: Statement = { sql: 'begin', parameters: [] };
const COMMIT: Statement = { sql: 'commit', parameters: [] };
const ROLLBACK: Statement = { sql: 'rollback', parameters: [] };

/** Runs the statements on the path of a transfer: prepared, and in as few round trips as they allow. */
export class BatchRunner {
  constructor(private readonly pool: ConnectionPool) {}

  async run<Row>(statement: Statement<Row>): Promise<Row[]> {
    const connection = await this.pool.connect();
    try {
      return (await connection.send([statement]))[0] as Row[];
    } finally {
      connection.release();
    }
  }

  /**
   * One transaction in two round trips. The reads are sent together but run in order, each on a new snapshot,
   * so one that follows a lock sees whatever the lock's last holder wrote. The writes are sent with the commit.
   */
  async readThenWrite<const Reads extends Statement[], Result>(
    reads: Reads,
    decide: (...rows: RowsOf<Reads>) => { writes: Statement[]; result: Result },
  ): Promise<Result> {
    const connection = await this.pool.connect();
    try {
      const [, ...rows] = await connection.send([BEGIN, ...reads]);
      const { writes, result } = decide(...(rows as RowsOf<Reads>));
      await connection.send([...writes, COMMIT]);
      return result;
    } catch (error) {
      // This fails only on a lost connection, which the pool then discards.
      await connection.send([ROLLBACK]).catch(() => undefined);
      throw error;
    } finally {
      connection.release();
    }
  }

  end(): Promise<void> {
    return this.pool.end();
  }
}
