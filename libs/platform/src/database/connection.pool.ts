import { setTimeout as sleep } from 'node:timers/promises';
import type { PostgresPool, PostgresPoolClient } from 'kysely';
import pg from 'pg';
import { messageOf } from '@app/security';
import { Unavailable } from '../errors/common.errors';
import { roundTrip, spellOut, type Statement } from './round.trip';

const CONNECT_WITHIN_MS = 5_000;
const IDLE_CONNECTION_MS = 60_000;
/** How long to wait for Vault to receive a password that PostgreSQL already has, or the other way round. */
const ROTATION_GAP_MS = 4_000;
/** Beyond the server's own limit, for when the server does not answer at all. */
const SILENT_SERVER_MARGIN_MS = 2_000;
const IDLE_TRANSACTION_MS = 30_000;

/**
 * A plan that is kept must not be the scan that suited a table while it was still empty. Unlike a bitmap scan,
 * a plain one takes rows in the order of their keys, and marks the dead ones so that it need not visit them again.
 */
const PLAN_BY_KEY = [
  'plan_cache_mode=force_generic_plan',
  'enable_seqscan=off',
  'enable_bitmapscan=off',
  'enable_hashjoin=off',
  'enable_mergejoin=off',
  'jit=off',
];

const REFUSED_LOGIN = /^28/;
/** SQLSTATE classes of an outage or a collision, after which the same statement may succeed. */
const TRANSIENT = /^(?:08|25|28|40|53|55|57|58)/;
const ENDS_CONNECTION = /^(?:08|25|57P)/;

const types = new pg.TypeOverrides();
// Every numeric column is a whole number of minor units.
for (const oid of [pg.types.builtins.INT8, pg.types.builtins.NUMERIC]) types.setTypeParser(oid, BigInt);

export interface ConnectionSource {
  /** Asked for each new connection, so that a rotated password needs no restart. */
  connectionString(): string;
  reloadSecrets(): Promise<void>;
}

export interface PoolOptions {
  name: string;
  size: number;
  /** 0 is no limit. */
  statementTimeoutMs: number;
  /** For a fixed set of statements that find their rows through an index, and are each planned once. */
  forBatches?: boolean;
}

export interface Connection extends PostgresPoolClient {
  /** The rows of each statement. */
  send(statements: Statement[]): Promise<unknown[][]>;
}

/** A bounded pool that reports an outage as `Unavailable`, and never reuses a connection in an unknown state. */
export class ConnectionPool implements PostgresPool {
  private readonly pool: pg.Pool;

  constructor(
    private readonly source: ConnectionSource,
    { name, size, statementTimeoutMs, forBatches = false }: PoolOptions,
  ) {
    class Client extends pg.Client {
      constructor(config?: pg.ClientConfig) {
        super({ ...config, connectionString: source.connectionString() });
        // A lost connection also fails its statement, which is where it is handled.
        this.on('error', () => undefined);
      }
    }
    this.pool = new pg.Pool({
      Client,
      types,
      max: size,
      application_name: name,
      keepAlive: true,
      connectionTimeoutMillis: CONNECT_WITHIN_MS,
      idleTimeoutMillis: IDLE_CONNECTION_MS,
      statement_timeout: statementTimeoutMs,
      query_timeout: statementTimeoutMs && statementTimeoutMs + SILENT_SERVER_MARGIN_MS,
      idle_in_transaction_session_timeout: IDLE_TRANSACTION_MS,
      options: forBatches ? PLAN_BY_KEY.map((setting) => `-c ${setting}`).join(' ') : undefined,
    });
    this.pool.on('error', () => undefined);
  }

  async connect(): Promise<Connection> {
    const giveUpAtMs = Date.now() + ROTATION_GAP_MS;
    for (;;) {
      try {
        return guarded(await this.pool.connect());
      } catch (error) {
        if (!REFUSED_LOGIN.test(stateOf(error) ?? '') || Date.now() >= giveUpAtMs) throw outage(error);
        await Promise.all([this.source.reloadSecrets(), sleep(100)]);
      }
    }
  }

  end(): Promise<void> {
    return this.pool.end();
  }
}

function guarded(client: pg.PoolClient): Connection {
  let lost: Error | undefined;
  const attempt = async <Result>(work: () => Promise<Result>): Promise<Result> => {
    if (lost) throw lost;
    try {
      return await work();
    } catch (error) {
      const state = stateOf(error);
      // With no word from the server, a transaction may still be open on this connection.
      if (state === undefined || ENDS_CONNECTION.test(state)) throw (lost = outage(error));
      throw TRANSIENT.test(state) ? outage(error) : error;
    }
  };
  const query = (text: string, values: unknown[]): Promise<unknown> =>
    attempt(() => client.query(text, values));
  return {
    query: query as unknown as Connection['query'],
    send: (statements) => {
      // Before the attempt: a value that cannot be written is its own fault, and no outage.
      const speltOut = statements.map(spellOut);
      return attempt(() => roundTrip(client, speltOut));
    },
    release: () => client.release(lost),
  };
}

function stateOf(error: unknown): string | undefined {
  return error instanceof pg.DatabaseError ? error.code : undefined;
}

function outage(error: unknown): Error {
  return new Unavailable({ cause: `PostgreSQL: ${messageOf(error)}` });
}
