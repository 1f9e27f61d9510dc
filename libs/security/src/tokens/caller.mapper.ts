/** A token's payload. Its signature has been checked; the shape of its claims has not. */
export type Claims = Record<string, unknown>;

/** Who sent a request, according to their access token. */
export interface Caller {
  /** Keycloak's id of the user or service account: the `sub` claim. */
  readonly id: string;
  /** The user name, or a service's client id. */
  readonly name: string;
  /** The `wf-` realm roles, in lower case. A service has none. */
  readonly roles: readonly string[];
  /** Set only for a token from the client-credentials grant. */
  readonly serviceClient?: string;
  readonly sessionId?: string;
}

/** Keeps the roles that start with `wf-`, in lower case and once each. Anything else gives no roles. */
function mapRoles(roles: unknown): string[] {
  if (!Array.isArray(roles)) return [];
  const kept = roles.filter((role): role is string => typeof role === 'string' && /^wf-/i.test(role));
  return [...new Set(kept.map((role) => role.toLowerCase()))];
}

export function toCaller(claims: Claims & { sub: string }): Caller {
  const { sub, azp, client_id: clientId, preferred_username: userName, sid } = claims;
  // People's tokens carry `azp` too. Only the client-credentials grant sets `client_id`.
  const serviceClient = typeof clientId === 'string' && clientId === azp ? clientId : undefined;
  const realmAccess = claims.realm_access as { roles?: unknown } | null | undefined;
  // Frozen, because every request with the same token shares this object.
  return Object.freeze({
    id: sub,
    name: serviceClient ?? (typeof userName === 'string' ? userName : sub),
    roles: Object.freeze(clientId === undefined ? mapRoles(realmAccess?.roles) : []),
    serviceClient,
    sessionId: typeof sid === 'string' ? sid : undefined,
  });
}
