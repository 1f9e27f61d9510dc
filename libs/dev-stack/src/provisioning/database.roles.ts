import pg from 'pg';
import type { ServiceName } from '@app/platform';
import { randomSecret } from '../host/private.files';

const CONNECT_WITHIN_MS = 10_000;

/**
 * Gives a module a role that owns its schema and has no right to any other, and returns the role's connection
 * string. The password of `known` is kept, so that a repeat locks no running service out.
 */
export async function ensureRole(adminUrl: string, name: ServiceName, known?: string): Promise<string> {
  const role = `${name}_service`;
  const before = URL.parse(known ?? '');
  const password = before?.username === role ? decodeURIComponent(before.password) : randomSecret();

  const client = new pg.Client({ connectionString: adminUrl, connectionTimeoutMillis: CONNECT_WITHIN_MS });
  await client.connect();
  try {
    const { rowCount } = await client.query('select from pg_roles where rolname = $1', [role]);
    // Only a member of a role may give it a schema, and a managed server's admin is no superuser.
    await client.query(`
      ${rowCount ? 'alter' : 'create'} role ${role} login password ${pg.escapeLiteral(password)};
      grant ${role} to current_user;
      create schema if not exists ${name} authorization ${role};
    `);
  } finally {
    await client.end();
  }
  return Object.assign(new URL(adminUrl), { username: role, password: encodeURIComponent(password) }).href;
}
