import { randomUUID } from 'node:crypto';
import { type Connection, type ConnectionPool, rowsOf } from './connection.pool';
import { judgeServer, type ServerFacts, type ServerVerdict } from './server.rules';

/** One is enough on an idle pooler. On a busy one, other clients can hide the sharing by chance. */
const PROBE_ROUNDS = 3;

const FACTS = `
  select current_setting('server_version_num')::int / 10000 as version,
    current_setting('server_encoding') as encoding,
    current_setting('transaction_read_only')::boolean as "isReadOnly",
    current_setting('fsync')::boolean as fsync,
    date_part('epoch', clock_timestamp()) * 1000 as "nowMs",
    exists (
      select from pg_class join pg_namespace on pg_namespace.oid = relnamespace
      where relname = 'migrations' and nspname = any($1)
    ) as "isInstalled"`;

/** What setting up a session cannot mend. `pool` must have two connections, and `schemas` are all the modules'. */
export function checkServer(pool: ConnectionPool, schemas: string[]): Promise<ServerVerdict> {
  return pool.use(async (connection) => {
    const sharesSessions = await pool.use((other) => areSessionsShared(connection, other));
    const [{ nowMs, ...facts }] = (await rowsOf(connection, FACTS, schemas)) as [
      Omit<ServerFacts, 'sharesSessions' | 'clockAheadMs'> & { nowMs: number },
    ];
    return judgeServer({ ...facts, sharesSessions, clockAheadMs: nowMs - Date.now() });
  });
}

/**
 * A pooler in transaction mode lends the session that `one` has just used to `other`. If it lends another, then
 * `one` is given a third, or finds its own reset.
 */
async function areSessionsShared(one: Connection, other: Connection): Promise<boolean> {
  const read = async (connection: Connection): Promise<unknown> =>
    (await rowsOf<{ mark: unknown }>(connection, "select current_setting('wallet.probe', true) as mark"))[0]
      ?.mark;
  for (let round = 0; round < PROBE_ROUNDS; round += 1) {
    const mark = randomUUID();
    await rowsOf(one, "select set_config('wallet.probe', $1, false)", mark);
    // Before a transaction too, which a pooler in statement mode would refuse.
    if ((await read(other)) === mark) return true;
    await rowsOf(other, 'begin');
    const isShared = (await read(other)) === mark || (await read(one)) !== mark;
    await rowsOf(other, 'commit');
    if (isShared) return true;
  }
  return false;
}
