import { randomBytes } from 'node:crypto';
import { type Connection, rowsOf } from './connection.pool';

/** The most connections of each pool of one module in one process. */
export interface PoolSizes {
  requests: number;
  batches: number;
  /** Only for a module that calls `exclusively`. */
  locks?: number;
  /** Only for a module that calls `inSnapshot`. */
  scans?: number;
}

const SCANS_WHEN_RESIZED = 2;
const ANNOUNCEMENT = /^[\da-f]{8}\/(\d+)\/\w+-module$/;

const LIMITS = `
  select current_setting('max_connections')::int - current_setting('superuser_reserved_connections')::int
      - coalesce(current_setting('reserved_connections', true)::int, 0) as server,
    (select datconnlimit from pg_database where datname = current_database()) as database,
    (select rolconnlimit from pg_roles where rolname = session_user) as role`;

const CLIENTS = `
  select application_name as name, true as server, datname = current_database() as database,
    usename = session_user as role
  from pg_stat_activity where datname is not null and usename is not null`;

const LIMIT_NAMES = {
  server: 'max_connections',
  database: "the database's connection limit",
  role: "the role's connection limit",
};

type Scope = keyof typeof LIMIT_NAMES;

/** A module's usual pools, or those that `Database__PoolSize` asks for. */
export function resized(usual: PoolSizes, size: number | undefined): PoolSizes {
  if (size === undefined) return usual;
  const { locks, scans } = usual;
  return { requests: size, batches: size, locks: locks && size, scans: scans && SCANS_WHEN_RESIZED };
}

/**
 * The `application_name` of a module's connections. Pools open on demand, so it says how many there may be: a
 * process that starts later can then tell whether all of them fit the server.
 */
export function announcement(schema: string, { requests, batches, locks = 0, scans = 0 }: PoolSizes): string {
  return `${randomBytes(4).toString('hex')}/${requests + batches + locks + scans}/${schema}-module`;
}

/** A warning for each limit that the server's clients would pass if every module filled its pools. */
export async function connectionShortages(connection: Connection): Promise<string[]> {
  const [limits] = await rowsOf<Record<Scope, number>>(connection, LIMITS);
  const clients = await rowsOf<Record<Scope, boolean> & { name: string }>(connection, CLIENTS);
  return (Object.keys(LIMIT_NAMES) as Scope[]).flatMap((scope) => {
    const names = clients.filter((client) => client[scope]).map(({ name }) => name);
    const others = names.filter((name) => !ANNOUNCEMENT.test(name)).length;
    const ours = [...new Set(names)].reduce(
      (sum, name) => sum + Number(ANNOUNCEMENT.exec(name)?.[1] ?? 0),
      0,
    );
    const limit = limits?.[scope] ?? -1;
    if (limit < 0 || ours + others <= limit) return [];
    return (
      `The running modules may open ${ours} connections to PostgreSQL and others have ${others}, but ` +
      `${LIMIT_NAMES[scope]} leaves room for ${limit}, so requests can fail under load. ` +
      'Raise that limit, run fewer replicas, or leave Database__PoolSize unset'
    );
  });
}
