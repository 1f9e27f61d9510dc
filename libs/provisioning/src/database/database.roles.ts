import { createHash, createHmac, pbkdf2Sync, randomBytes } from 'node:crypto';
import pg from 'pg';
import type { ServiceName } from '@app/platform';
import { messageOf } from '@app/security';

const CONNECT_WITHIN_MS = 10_000;
const SCRAM_ITERATIONS = 4096;
/** With these, a connection string says who connects, and so must not be passed on from the administrator's. */
const IDENTITY_PARAMETERS = ['user', 'password', 'passfile', 'sslcert', 'sslkey', 'sslpassword'];

export const roleOf = (name: ServiceName): string => `${name}_service`;

/** A module's role owns its schema, and has no right to any other. */
export class DatabaseRoles {
  constructor(private readonly adminUrl: string) {}

  /** The administrator's address, for a module's role. */
  urlOf(name: ServiceName, password: string): string {
    const url = new URL(this.adminUrl);
    for (const parameter of IDENTITY_PARAMETERS)
      if (url.searchParams.has(parameter)) url.searchParams.delete(parameter);
    return Object.assign(url, { username: roleOf(name), password: encodeURIComponent(password) }).href;
  }

  async find(name: ServiceName): Promise<{ hasRole: boolean; schemaOwner: string | null }> {
    const { rows } = await this.query(
      `select exists (select from pg_roles where rolname = $1) as "hasRole",
        (select pg_get_userbyid(nspowner) from pg_namespace where nspname = $2) as "schemaOwner"`,
      [roleOf(name), name],
    );
    return rows[0] as { hasRole: boolean; schemaOwner: string | null };
  }

  /** All of it or nothing. A role that exists gets the password. */
  async ensure(name: ServiceName, password: string): Promise<void> {
    const role = roleOf(name);
    const { hasRole } = await this.find(name);
    // Only a member of a role may give it a schema, and a managed server's admin is no superuser.
    await this.query(`
      ${hasRole ? 'alter' : 'create'} role ${role} login password '${verifierOf(password)}';
      grant ${role} to current_user;
      create schema if not exists ${name} authorization ${role};
      do $$ begin execute format('grant connect on database %I to ${role}', current_database()); end $$;
    `);
  }

  private async query(sql: string, parameters?: string[]): Promise<pg.QueryResult> {
    const client = new pg.Client({
      connectionString: this.adminUrl,
      connectionTimeoutMillis: CONNECT_WITHIN_MS,
    });
    try {
      await client.connect();
      return await client.query(sql, parameters);
    } catch (error) {
      throw new Error(`PostgreSQL at ${new URL(this.adminUrl).host}: ${messageOf(error)}`, { cause: error });
    } finally {
      await client.end();
    }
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
