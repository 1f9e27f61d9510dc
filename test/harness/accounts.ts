import { randomInt } from 'node:crypto';
import { newPerson, type Product } from './product';
import { bodyOf } from './back-office';

const letters = () => Array.from({ length: 10 }, () => String.fromCharCode(97 + randomInt(26))).join('');

/** Names and a phone that nobody else has, and that no id holds by chance. */
export function ownDetails() {
  return {
    firstName: `Fo${letters()}`,
    lastName: `Lu${letters()}`,
    phoneNumber: `+999${randomInt(1e10, 1e11)}`,
  };
}

/** A signed-in customer with such details. `roles` make them staff as well. */
export async function namedCustomer(product: Product, roles: string[] = []) {
  const details = ownDetails();
  const person = newPerson(details);
  const record = await bodyOf(product.anonymous.post('/auth/register', person), 201);
  if (roles.length > 0) await product.keycloak.grantRoles(person.email, roles);
  return Object.assign(await product.signIn({ ...record, password: person.password }), details);
}

/** A login that Keycloak's console made, and that is no customer yet. */
export async function consoleLogin(product: Product, more: object = {}) {
  const { password, ...user } = newPerson({ emailVerified: true, groups: ['customers'], ...more });
  const credentials = [{ type: 'password', value: password, temporary: false }];
  await product.keycloak.call('POST', '/users', {
    ...user,
    username: user.email,
    enabled: true,
    credentials,
  });
  return product.signIn({ id: undefined, customerNumber: undefined, email: user.email, password });
}

export function identityOf({ token }: { token?: string }): string {
  return JSON.parse(Buffer.from(token.split('.')[1], 'base64url').toString()).sub;
}

export function loginOf(product: Product, caller: { token?: string }) {
  return product.keycloak.get<Record<string, unknown>>(`/users/${identityOf(caller)}`);
}

/** As an operator would, in Keycloak's console. */
export function changeLogin(product: Product, caller: { token?: string }, changes: object) {
  return product.keycloak.call('PUT', `/users/${identityOf(caller)}`, changes);
}

/** The tables, of any schema, in which a row holds one of `texts` in any letter case. */
export async function tablesWith(product: Product, texts: string[]): Promise<string[]> {
  const tables = await product.sql(`
    select format('%I.%I', schemaname, tablename) as quoted, schemaname || '.' || tablename as name
    from pg_tables where schemaname not in ('pg_catalog', 'information_schema')`);
  const searches = tables.map(
    ({ quoted, name }) =>
      `select '${name}' as name where exists (select from ${quoted} as row where row::text ilike any($1))`,
  );
  const found = await product.sql(searches.join(' union all '), [texts.map((text) => `%${text}%`)]);
  return found.map(({ name }) => name).sort();
}
