import { createHash, createHmac, pbkdf2Sync, randomBytes } from 'node:crypto';
import pg from 'pg';
import type { ServiceName } from '@app/platform';
import { messageOf } from '@app/security';

const CONNECT_WITHIN_MS = 10_000;
const SCRAM_ITERATIONS = 4096;
/** With these, a connection string says who connects, and so must not be passed on from the administrator's. */
const IDENTITY_PARAMETERS = ['user', 'password', 'passfile', 'sslcert', 'sslkey', 'sslpassword'];
/** How Neon, and extensions that check a password's strength, refuse a verifier. */
const WANTS_PLAIN_PASSWORD = /plain[ -]?text|unencrypted password|not be encrypted/i;

interface Found {
  hasRole: boolean;
  schemaOwner: string | null;
  /** Whether a module has ever started on the schema. */
  hasTables: boolean;
}

export const roleOf = (name: ServiceName): string => `${name}_service`;

/** A module's role owns its schema, and has no right to any other. */
export class DatabaseRoles {
  constructor(private readonly adminUrl: string) {}

  /** A provider's proxy may need more than the role's name, as in `postgres.<project>`. The administrator's shows what. */
  async userOf(name: ServiceName): Promise<string> {
    const { user = '' } = new pg.Client(this.adminUrl);
    const { rows } = await this.query('select session_user as role');
    const { role } = rows[0] as { role: string };
    return roleOf(name) + (user.startsWith(role) ? user.slice(role.length) : '');
  }

  /** The administrator's address, for a module's role. */
  async urlOf(name: ServiceName, password: string): Promise<string> {
    const url = new URL(this.adminUrl);
    for (const parameter of IDENTITY_PARAMETERS)
      if (url.searchParams.has(parameter)) url.searchParams.delete(parameter);
    // With no path, each login would ask for a database of its own name.
    if (url.pathname.length <= 1) url.pathname = `/${encodeURI(new pg.Client(this.adminUrl).database ?? '')}`;
    return Object.assign(url, { username: await this.userOf(name), password: encodeURIComponent(password) })
      .href;
  }

  async find(name: ServiceName): Promise<Found> {
    const { rows } = await this.query(
      `select exists (select from pg_roles where rolname = $1) as "hasRole",
        (select pg_get_userbyid(nspowner) from pg_namespace where nspname = $2) as "schemaOwner",
        exists (select from pg_tables where schemaname = $2) as "hasTables"`,
      [roleOf(name), name],
    );
    return rows[0] as Found;
  }

  /** A role that exists gets the password. It throws unless the module can then log in. */
  async ensure(name: ServiceName, password: string): Promise<void> {
    await this.setUp(name, verifierOf(password)).catch((error: unknown) => {
      // Only then, since a statement that fails for another reason is logged whole.
      if (!WANTS_PLAIN_PASSWORD.test(messageOf(error))) throw error;
      return this.setUp(name, password);
    });
    const fault = await this.faultOfLogin(name, password);
    if (fault) throw new Error(fault);
  }

  /** Logs in as the module would. Answers with nothing if that works. */
  async faultOfLogin(name: ServiceName, password: string): Promise<string | undefined> {
    const url = await this.urlOf(name, password);
    try {
      const { rows } = await queryAt(url, 'select session_user as role');
      const { role } = rows[0] as { role: string };
      if (role !== roleOf(name)) throw new Error(`its address logs in as ${role}`);
      return undefined;
    } catch (error) {
      return (
        `The new login of the role ${roleOf(name)} does not work. ${messageOf(error)}. ` +
        'Let the server, and any pooler before it, admit that role from here, and run this again.'
      );
    }
  }

  /** All of it or nothing. */
  private async setUp(name: ServiceName, secret: string): Promise<void> {
    const role = roleOf(name);
    const { hasRole } = await this.find(name);
    // Only a member of a role may give it a schema, and a managed server's admin is no superuser.
    await this.query(`
      ${hasRole ? 'alter' : 'create'} role ${role} login password ${pg.escapeLiteral(secret)};
      grant ${role} to current_user;
      create schema if not exists ${name} authorization ${role};
      do $$ begin execute format('grant connect on database %I to ${role}', current_database()); end $$;
    `);
  }

  private query(sql: string, parameters?: string[]): Promise<pg.QueryResult> {
    return queryAt(this.adminUrl, sql, parameters);
  }
}

async function queryAt(url: string, sql: string, parameters?: string[]): Promise<pg.QueryResult> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_WITHIN_MS });
  try {
    await client.connect();
    return await client.query(sql, parameters);
  } catch (error) {
    throw new Error(`PostgreSQL at ${new URL(url).host}: ${messageOf(error)}`, { cause: error });
  } finally {
    await client.end();
  }
}

/** The password as the server stores it (RFC 7677), so that a log of statements never holds the password itself. */
function verifierOf(password: string): string {
  const salt = randomBytes(16);
  const salted = pbkdf2Sync(password, salt, SCRAM_ITERATIONS, 32, 'sha256');
  const keyOf = (side: string): Buffer => createHmac('sha256', salted).update(`${side} Key`).digest();
  const storedKey = createHash('sha256').update(keyOf('Client')).digest('base64');
  return `SCRAM-SHA-256$${SCRAM_ITERATIONS}:${salt.toString('base64')}$${storedKey}:${keyOf('Server').toString('base64')}`;
}
