import pg from 'pg';

const ANSWER_WITHIN_MS = 5_000;
const INSUFFICIENT_PRIVILEGE = '42501';

/** Holds the id of the pool that set a session up. If it changes, a pooler has swapped the session. */
export const SESSION_MARK = 'wallet.session';

/**
 * All that the code assumes of a session. A server, a database or a role may have other defaults for each.
 *
 * `default_transaction_read_only` is left alone on purpose: whoever turns it on, such as a provider whose disk is
 * full, means it. The process is then not ready.
 */
const EVERY_SESSION = {
  // A read that follows a lock must see what the lock's last holder wrote.
  default_transaction_isolation: 'read committed',
  default_transaction_deferrable: 'off',
  lock_timeout: '0',
  idle_in_transaction_session_timeout: '30s',
  exit_on_error: 'off',
  // How values are spelt, in both directions.
  client_encoding: 'UTF8',
  datestyle: 'ISO, MDY',
  intervalstyle: 'postgres',
  timezone: 'UTC',
  extra_float_digits: '3',
  array_nulls: 'on',
  standard_conforming_strings: 'on',
  // What a statement means. Tables are always named with their schema; built-in functions come first.
  search_path: 'public',
  transform_null_equals: 'off',
  row_security: 'on',
  client_min_messages: 'warning',
  enable_indexscan: 'on',
  enable_indexonlyscan: 'on',
  enable_nestloop: 'on',
};

/**
 * A plan that is kept must not be the scan that suited a table while it was still empty. Unlike a bitmap scan,
 * a plain one takes rows in the order of their keys, and marks the dead ones so that it need not visit them again.
 */
const PLAN_BY_KEY = {
  plan_cache_mode: 'force_generic_plan',
  enable_seqscan: 'off',
  enable_bitmapscan: 'off',
  enable_hashjoin: 'off',
  enable_mergejoin: 'off',
  jit: 'off',
};

/** Gives the same to the statements that are sent together with it, in a session that otherwise plans freely. */
export const PLAN_BY_KEY_FOR_NOW = `select ${Object.entries(PLAN_BY_KEY)
  .map(([name, value]) => `set_config('${name}', '${value}', true)`)
  .join(' || ')}`;

/** Longer than another replica's batch holds a lock, and short enough for the rest of this batch to wait. */
const FOR_BATCHES = { ...PLAN_BY_KEY, lock_timeout: '25' };

const PLAN_FREELY = {
  plan_cache_mode: 'auto',
  enable_seqscan: 'on',
  enable_bitmapscan: 'on',
  enable_hashjoin: 'on',
  enable_mergejoin: 'on',
};

/** Settings that depend on what the server has. */
const DEPENDING_ON_THE_SERVER = `
  -- An answer must not be given before its commit is on disk. The other values choose what standbys must have.
  select set_config('synchronous_commit',
    case current_setting('synchronous_commit') when 'off' then 'on' else current_setting('synchronous_commit') end,
    false);
  -- Since PostgreSQL 14 and 17. Either would end a session that holds a lock while it waits for Keycloak.
  select set_config(name, '0', false) from unnest('{idle_session_timeout,transaction_timeout}'::text[]) as name
    where current_setting(name, true) is not null;
  -- As a replica, a session runs no trigger and checks no foreign key.
  select set_config('session_replication_role', 'origin', false)
    where current_setting('session_replication_role') = 'replica'`;

export interface SessionOptions {
  /** 0 is no limit. */
  statementTimeoutMs: number;
  /** For a fixed set of statements that find their rows through an index, are each planned once, and never wait long for a lock. */
  forBatches?: boolean;
}

/** Runs on each new connection. Start-up parameters would not do: a pooler refuses them, or drops them. */
export async function setUpSession(
  client: pg.ClientBase,
  mark: string,
  { statementTimeoutMs, forBatches }: SessionOptions,
): Promise<void> {
  const settings = Object.entries({
    // First, so that a short default limit does not cut the others off.
    statement_timeout: String(statementTimeoutMs),
    ...EVERY_SESSION,
    ...(forBatches ? FOR_BATCHES : PLAN_FREELY),
    [SESSION_MARK]: mark,
  }).map(([name, value]) => `set ${name} = '${value}';`);
  const text = `begin; ${settings.join('')} commit; ${DEPENDING_ON_THE_SERVER}`;
  try {
    await client.query({ text, query_timeout: ANSWER_WITHIN_MS } as pg.QueryConfig);
  } catch (error) {
    throw new Error(whyNotSetUp(error as Error), { cause: error });
  }
}

function whyNotSetUp(error: Error): string {
  if (error instanceof pg.DatabaseError && error.code === INSUFFICIENT_PRIVILEGE)
    return 'session_replication_role is "replica", which turns off the triggers that guard the ledger: reset it';
  const advice = 'a pooler must be in session mode, and have a connection to spare';
  return `a new connection could not be set up (${error.message}): ${advice}`;
}
