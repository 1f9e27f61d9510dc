import { describeFailure } from '../errors/failure.describer';
import { type ConnectionPool, rowsOf } from './connection.pool';
import { READ_ONLY_CURE } from './server.rules';
import { SESSION_MARK } from './session.settings';

const STATE = `
  select current_setting('${SESSION_MARK}', true) as mark,
    current_setting('transaction_read_only')::boolean as "isReadOnly",
    has_table_privilege($1, 'insert') as "mayWrite"`;

interface State {
  mark: string | null;
  isReadOnly: boolean;
  mayWrite: boolean;
}

/** Why a transfer would fail on this pool, if it would. */
export function whyNotReady(pool: ConnectionPool, schema: string): Promise<string | undefined> {
  return pool
    .use(async (connection) => {
      const [state] = (await rowsOf(connection, STATE, `${schema}.audit`)) as [State];
      const fault = faultOf(state, pool.mark);
      // After a failover, a new connection may reach the new primary.
      if (fault) connection.retire();
      return fault;
    })
    .catch(describeFailure);
}

function faultOf({ mark, isReadOnly, mayWrite }: State, expectedMark: string): string | undefined {
  if (mark !== expectedMark) return 'a connection has lost its session: set the pooler to session mode';
  if (isReadOnly) return `it is read-only: ${READ_ONLY_CURE}`;
  return mayWrite ? undefined : "the role may not write to the module's tables";
}
