import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { PostgresPool, PostgresPoolClient } from 'kysely';
import pg from 'pg';
import { sampledTrace, traced } from '../tracing/span.starter';
import { endsConnection, isRefusedLogin, outage, translate } from './database.errors';
import { spellTime } from './listed.row';
import { roundTrip, spellOut, type Statement } from './round.trip';
import { type SessionOptions, setUpSession } from './session.settings';
import { summaryOf } from './statement.summary';

const CONNECT_WITHIN_MS = 5_000;
const IDLE_CONNECTION_MS = 60_000;
/** Sooner than a firewall forgets a silent connection. */
const KEEP_ALIVE_AFTER_MS = 30_000;
/** How long to wait for Vault to receive a password that PostgreSQL already has, or the other way round. */
const ROTATION_GAP_MS = 4_000;
/** Beyond the server's own limit, for when the server does not answer at all. */
const SILENT_SERVER_MARGIN_MS = 2_000;

const types = new pg.TypeOverrides();
// Every numeric column is a whole number of minor units.
for (const oid of [pg.types.builtins.INT8, pg.types.builtins.NUMERIC]) types.setTypeParser(oid, BigInt);
types.setTypeParser(pg.types.builtins.TIMESTAMP, spellTime);

export interface ConnectionSource {
  /** Asked for each new connection, so that a rotated password needs no restart. */
  connectionString(): string;
  reloadSecrets(): Promise<void>;
}

export interface PoolOptions extends SessionOptions {
  name: string;
  size: number;
  /** How many connections stay open when idle, once opened. */
  kept?: number;
}

export interface Connection extends PostgresPoolClient {
  /** The rows of each statement. */
  send(statements: Statement[]): Promise<unknown[][]>;
  /** Has it closed on release, and not used again. */
  retire(): void;
}

/** A bounded pool that reports an outage as `Unavailable`, and never reuses a connection in an unknown state. */
export class ConnectionPool implements PostgresPool {
  /** What each of its sessions is marked with. */
  readonly mark = randomUUID();
  private readonly pool: pg.Pool;
  /** 0 is no limit. */
  private readonly answerWithinMs: number;

  constructor(
    private readonly source: ConnectionSource,
    options: PoolOptions,
  ) {
    const { name, size, kept, statementTimeoutMs } = options;
    this.answerWithinMs = statementTimeoutMs && statementTimeoutMs + SILENT_SERVER_MARGIN_MS;
    class Client extends pg.Client {
      constructor(config?: pg.ClientConfig) {
        super({ ...config, connectionString: withoutName(source.connectionString()) });
        // A lost connection also fails its statement, which is where it is handled.
        this.on('error', () => undefined);
      }
    }
    this.pool = new pg.Pool({
      Client,
      types,
      max: size,
      min: kept,
      application_name: name,
      keepAlive: true,
      keepAliveInitialDelayMillis: KEEP_ALIVE_AFTER_MS,
      connectionTimeoutMillis: CONNECT_WITHIN_MS,
      idleTimeoutMillis: IDLE_CONNECTION_MS,
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it; the typings lag
      onConnect: (client) => setUpSession(client, this.mark, options),
    });
    this.pool.on('error', () => undefined);
  }

  async connect(): Promise<Connection> {
    const giveUpAtMs = performance.now() + ROTATION_GAP_MS;
    for (;;) {
      try {
        return guarded(await this.pool.connect(), this.answerWithinMs);
      } catch (error) {
        if (!isRefusedLogin(error) || performance.now() >= giveUpAtMs) throw outage(error);
        await Promise.all([this.source.reloadSecrets(), sleep(100)]);
      }
    }
  }

  /** Lends `work` a connection. */
  async use<Result>(work: (connection: Connection) => Promise<Result>): Promise<Result> {
    const connection = await this.connect();
    try {
      return await work(connection);
    } finally {
      connection.release();
    }
  }

  end(): Promise<void> {
    return this.pool.end();
  }
}

/** A migration, and the count of connections, know a module's sessions by their name. So no URL may replace it. */
function withoutName(connectionString: string): string {
  const url = new URL(connectionString);
  if (!url.searchParams.has('application_name')) return connectionString;
  url.searchParams.delete('application_name');
  return url.href;
}

/** The rows of one statement that is too rare to be kept prepared. */
export async function rowsOf<Row>(connection: Connection, sql: string, ...values: unknown[]): Promise<Row[]> {
  return (await connection.query<Row>(sql, values)).rows;
}

/**
 * pg has a time limit of its own, `query_timeout`. But V8 puts its callback among the long-lived objects, where it keeps
 * every row that was read until the next full collection.
 */
function answerWithin<Result>(limitMs: number, answer: Promise<Result>): Promise<Result> {
  if (limitMs === 0) return answer;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer within ${limitMs} ms`)), limitMs);
    void answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

function guarded(client: pg.PoolClient, answerWithinMs: number): Connection {
  let lost: Error | undefined;
  const attempt = async <Result>(
    statements: { sql: string }[],
    work: () => Promise<Result>,
  ): Promise<Result> => {
    if (lost) throw lost;
    try {
      const answer = (): Promise<Result> => answerWithin(answerWithinMs, work());
      return await (sampledTrace()
        ? traced(
            summaryOf(statements),
            { kind: 'CLIENT', attributes: { 'db.system.name': 'postgresql' } },
            answer,
          )
        : answer());
    } catch (error) {
      throw endsConnection(error) ? (lost = outage(error)) : translate(error as pg.DatabaseError);
    }
  };
  const query = (text: string, values: unknown[]): Promise<unknown> =>
    attempt([{ sql: text }], () => client.query(text, values));
  return {
    query: query as unknown as Connection['query'],
    send: (statements) => {
      // Before the attempt: a value that cannot be written is its own fault, and no outage.
      const speltOut = statements.map(spellOut);
      return attempt(statements, () => roundTrip(client, speltOut));
    },
    retire: () => void (lost ??= outage('the connection was retired')),
    release: () => client.release(lost),
  };
}
