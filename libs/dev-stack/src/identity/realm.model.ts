import { readFileSync } from 'node:fs';
import { realmFile } from '../host/package.paths';

/** The parts of Keycloak's realm format that the stand-in acts on. */
export interface Realm {
  realm: string;
  displayName: string;
  attributes: { frontendUrl: string };
  accessTokenLifespan: number;
  ssoSessionIdleTimeout: number;
  ssoSessionMaxLifespan: number;
  revokeRefreshToken: boolean;
  passwordPolicy: string;
  bruteForceProtected: boolean;
  failureFactor: number;
  waitIncrementSeconds: number;
  roles: { realm: { name: string }[] };
  groups: { id: string; name: string; realmRoles: string[] }[];
  clients: Client[];
  scopeMappings: { client: string; roles: string[] }[];
  users: { username: string; serviceAccountClientId?: string; clientRoles?: Record<string, string[]> }[];
}

export interface Client {
  clientId: string;
  enabled?: boolean;
  publicClient?: boolean;
  standardFlowEnabled?: boolean;
  fullScopeAllowed?: boolean;
  redirectUris?: string[];
  directAccessGrantsEnabled?: boolean;
  serviceAccountsEnabled?: boolean;
  attributes?: Record<string, string>;
  defaultClientScopes?: string[];
  protocolMappers?: { config: Record<string, string> }[];
  authorizationSettings?: { policies: { name: string; config: Record<string, string> }[] };
}

/**
 * Fills in each `${NAME:default}`, as Keycloak's import does from the environment. It does not use provisioning's
 * reader of this file, since the stand-in's process would then load all of Nest.
 */
export function readRealm(variables: Record<string, string>): Realm {
  const fill = (_key: string, value: unknown): unknown =>
    typeof value === 'string'
      ? value.replace(
          /\$\{(\w+):([^}]*)}/g,
          (_all, name: string, fallback: string) => variables[name] ?? fallback,
        )
      : value;
  return JSON.parse(readFileSync(realmFile, 'utf8'), fill) as Realm;
}

/** The roles that Keycloak gives everyone. They grant nothing here: no client has the offline scope. */
export function defaultRoles({ realm }: Realm): string[] {
  return [`default-roles-${realm}`, 'offline_access', 'uma_authorization'];
}

export function findClient(realm: Realm, clientId: string | undefined): Client | undefined {
  return realm.clients.find((client) => client.clientId === clientId && client.enabled !== false);
}

/** Those of a person's roles that this client's tokens carry. */
export function rolesInScope(realm: Realm, client: Client, roles: string[]): string[] {
  if (client.fullScopeAllowed !== false) return roles;
  const mapped = realm.scopeMappings.find((mapping) => mapping.client === client.clientId)?.roles ?? [];
  return roles.filter((role) => mapped.includes(role));
}

export function mayAskFor(client: Client, scope: string): boolean {
  return scope
    .split(' ')
    .every((name) => ['', 'openid', ...(client.defaultClientScopes ?? [])].includes(name));
}

export function serviceAccountOf(realm: Realm, clientId: string): Realm['users'][number] | undefined {
  return realm.users.find((user) => user.serviceAccountClientId === clientId);
}

/** The names of the groups whose members the realm's fine-grained permissions let this client manage. */
export function groupsManagedBy(realm: Realm, clientId: string): string[] {
  const policies = findClient(realm, 'admin-permissions')?.authorizationSettings?.policies ?? [];
  const lists = (json: string | undefined, item: string | undefined): boolean =>
    (JSON.parse(json ?? '[]') as unknown[]).includes(item);

  const account = serviceAccountOf(realm, clientId)?.username;
  const own = policies.filter(({ config }) => lists(config.users, account));
  const permissions = policies.filter(
    ({ config }) =>
      lists(config.scopes, 'manage-members') && own.some(({ name }) => lists(config.applyPolicies, name)),
  );
  return realm.groups
    .filter(({ id }) => permissions.some(({ config }) => lists(config.resources, id)))
    .map(({ name }) => name);
}
