import type { ConnectionPool } from './connection.pool';

/** Constant SQL with its parameters. `Row` is what it selects, under the names that the SQL itself gives. */
export interface Statement<Row = unknown> {
  sql: string;
  parameters: unknown[];
  /** Only carries the type. */
  row?: Row;
}

type RowsOf<Reads> = { [Index in keyof Reads]: Reads[Index] extends Statement<infer Row> ? Row[] : never };

const BEGIN: Statement = { sql: 'begin', parameters: [] };
const COMMIT: Statement = { sql: 'commit', parameters: [] };
const ROLLBACK: Statement = { sql: 'rollback', parameters: [] };

/** Runs the statements on the path of a transfer: prepared, and in as few round trips as they allow. */
export class BatchRunner {
  constructor(private readonly pool: ConnectionPool) {}

  async run<Row>({ sql, parameters }: Statement<Row>): Promise<Row[]> {
    const connection = await this.pool.connect();
    try {
      return (await connection.query<Row>(sql, parameters)).rows;
    } finally {
      connection.release();
    }
  }

  /**
   * One transaction in two round trips. The reads are sent together but run in order, each on a new snapshot,
   * so one that follows a lock sees whatever the lock's last holder wrote. The write is sent with the commit,
   * which PostgreSQL turns into a rollback if the write failed.
   */
  async readThenWrite<const Reads extends Statement[], Result>(
    reads: Reads,
    decide: (...rows: RowsOf<Reads>) => { write: Statement; result: Result },
  ): Promise<Result> {
    const connection = await this.pool.connect();
    const send = async ({ sql, parameters }: Statement): Promise<unknown[]> =>
      (await connection.query(sql, parameters)).rows;
    try {
      const [, ...rows] = await Promise.all([BEGIN, ...reads].map(send));
      const { write, result } = decide(...(rows as RowsOf<Reads>));
      await Promise.all([write, COMMIT].map(send));
      return result;
    } catch (error) {
      // This fails only on a lost connection, which the pool then discards.
      await send(ROLLBACK).catch(() => undefined);
      throw error;
    } finally {
      connection.release();
    }
  }

  end(): Promise<void> {
    return this.pool.end();
  }
}
