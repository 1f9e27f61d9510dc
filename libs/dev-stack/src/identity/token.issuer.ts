import { LOOPBACK } from '../host/port.probe';
import type { RegisteredClient } from './client.registry';
import { type Client, defaultRoles, type Realm, rolesInScope, serviceAccountOf } from './realm.model';
import type { Session } from './session.service';
import type { TokenSigner } from './token.signer';
import type { User } from './user.directory';

/** The client's scopes that Keycloak names in a token's `scope`. */
const namedScopes = (client: Client): string[] =>
  ['email', 'profile'].filter((scope) => client.defaultClientScopes?.includes(scope));

const inScope = (client: Client, scope: string, claims: object): object =>
  client.defaultClientScopes?.includes(scope) ? claims : {};

function audienceOf(client: Client, more: string[] = []): string | string[] | undefined {
  const mapped = (client.protocolMappers ?? []).flatMap(
    ({ config }) => config['included.custom.audience'] ?? [],
  );
  const all = [...mapped, ...more];
  return all.length > 1 ? all : all[0];
}

/** Builds the token endpoint's answers, with the claims that the client's scopes and mappers give. */
export class TokenIssuer {
  constructor(
    private readonly realm: Realm,
    private readonly signer: TokenSigner,
  ) {}

  forPerson(client: Client, user: User, allRoles: string[], session: Session, nonce?: string): object {
    const roles = rolesInScope(this.realm, client, allRoles);
    const scope = [...(session.openid ? ['openid'] : []), ...namedScopes(client)].join(' ');
    const subject = { sub: user.id, azp: client.clientId, sid: session.id };
    const person = {
      auth_time: session.isByBrowser ? Math.floor(session.startedAtMs / 1000) : undefined,
      ...inScope(client, 'email', { email: user.email, email_verified: user.emailVerified ?? false }),
      ...inScope(client, 'profile', {
        name: [user.firstName, user.lastName].join(' '),
        preferred_username: user.email,
        given_name: user.firstName,
        family_name: user.lastName,
      }),
    };
    const refreshSeconds = Math.round((session.expiresAtMs - Date.now()) / 1000);
    const refreshClaims = { ...subject, aud: this.signer.issuer, jti: session.refreshTokenId };
    const idClaims = { ...subject, ...person, aud: client.clientId, nonce };
    return {
      ...this.answer(scope, {
        ...subject,
        ...person,
        ...inScope(client, 'roles', roles.length > 0 ? { realm_access: { roles } } : {}),
        aud: audienceOf(client),
      }),
      refresh_expires_in: refreshSeconds,
      refresh_token: this.signer.sign('Refresh', refreshSeconds, refreshClaims),
      id_token: session.openid ? this.signer.sign('ID', this.realm.accessTokenLifespan, idClaims) : undefined,
      session_state: session.id,
    };
  }

  forService(client: RegisteredClient): object {
    // An account that the realm file lists has the roles given there, and no default role.
    const account = serviceAccountOf(this.realm, client.clientId);
    const clientRoles = Object.entries(account?.clientRoles ?? {});
    const roles = account
      ? {
          resource_access: Object.fromEntries(clientRoles.map(([owner, names]) => [owner, { roles: names }])),
        }
      : { realm_access: { roles: defaultRoles(this.realm) } };
    return this.answer(namedScopes(client).join(' '), {
      sub: client.serviceAccountId,
      azp: client.clientId,
      aud: audienceOf(
        client,
        clientRoles.map(([owner]) => owner),
      ),
      ...inScope(client, 'roles', roles),
      ...inScope(client, 'service_account', {
        client_id: client.clientId,
        clientHost: LOOPBACK,
        clientAddress: LOOPBACK,
      }),
    });
  }

  private answer(scope: string, claims: object): object {
    return {
      access_token: this.signer.sign('Bearer', this.realm.accessTokenLifespan, { ...claims, scope }),
      expires_in: this.realm.accessTokenLifespan,
      refresh_expires_in: 0,
      token_type: 'Bearer',
      'not-before-policy': 0,
      scope,
    };
  }
}
