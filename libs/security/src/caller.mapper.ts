/** A token's payload. Its signature has been checked; the shape of its claims has not. */
export type Claims = Record<string, unknown>;

export const DEFAULT_ROLE_PREFIX = 'wf-';

/**
 * Who sent a request, according to their access token. A caller that this library gives has all of the lists and
 * `claims`; they are optional for callers that an application makes up in its tests.
 */
export interface Caller {
  /** Keycloak's id of the user or service account: the `sub` claim. */
  readonly id: string;
  /** The user name, or a service's client id. */
  readonly name: string;
  /** What the five policies go by: the realm roles that have the role prefix, in lower case. A service has none. */
  readonly roles: readonly string[];
  /** Set only for a token from the client-credentials grant. */
  readonly serviceClient?: string;
  readonly sessionId?: string;
  /** Whether Keycloak has verified it is in `claims.email_verified`. */
  readonly email?: string;
  /** All of them, as the token spells them. */
  readonly realmRoles?: readonly string[];
  /** By client id. */
  readonly clientRoles?: Readonly<Record<string, readonly string[] | undefined>>;
  readonly scopes?: readonly string[];
  /** The whole payload. It is left out when a caller is logged or written as JSON. */
  readonly claims?: Readonly<Claims>;
  readonly rolePrefix?: string;
}

/** A missing or malformed claim gives no roles. */
function rolesIn(access: unknown): string[] {
  const roles = (access as { roles?: unknown } | null | undefined)?.roles;
  return Array.isArray(roles) ? roles.filter((role) => typeof role === 'string') : [];
}

function textOf(claim: unknown): string | undefined {
  return typeof claim === 'string' ? claim : undefined;
}

/** Every request with the same token shares its caller, so none may change it. */
function frozen<Value>(value: Value): Value {
  if (typeof value === 'object' && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

/** `rolePrefix` is in lower case. */
export function toCaller(claims: Claims & { sub: string }, rolePrefix: string): Caller {
  const { sub, azp, client_id: clientId } = claims;
  // People's tokens carry `azp` too. Only the client-credentials grant sets `client_id`.
  const serviceClient = clientId === azp ? textOf(clientId) : undefined;
  const realmRoles = rolesIn(claims.realm_access);
  const prefixed = realmRoles.map((role) => role.toLowerCase()).filter((role) => role.startsWith(rolePrefix));
  const clients = Object.entries(claims.resource_access ?? {});
  const caller: Caller = {
    id: sub,
    name: serviceClient ?? textOf(claims.preferred_username) ?? sub,
    roles: clientId === undefined ? [...new Set(prefixed)] : [],
    serviceClient,
    sessionId: textOf(claims.sid),
    email: textOf(claims.email),
    realmRoles,
    clientRoles: Object.fromEntries(clients.map(([client, access]) => [client, rolesIn(access)])),
    scopes: textOf(claims.scope)?.split(' ').filter(Boolean) ?? [],
  };
  return frozen(
    Object.defineProperties(caller, { claims: { value: frozen(claims) }, rolePrefix: { value: rolePrefix } }),
  );
}
