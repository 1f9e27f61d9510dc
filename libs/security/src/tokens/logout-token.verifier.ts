import { Injectable } from '@nestjs/common';
import { verify } from 'jsonwebtoken';
import type { Claims } from '../caller.mapper';
import type { Revocation } from '../revocation/revocation.list';
import { InvalidToken } from '../security.errors';
import { SettingsStore } from '../settings/settings.store';
import { SIGNATURE_CHECKS } from './keycloak.strategy';
import { RealmKeys } from './realm.keys';
import { toTokenFault } from './token-fault.mapper';

const LOGOUT_EVENT = 'http://schemas.openid.net/event/backchannel-logout';

/** Checks the token that Keycloak posts when a session ends (OpenID Connect Back-Channel Logout). */
@Injectable()
export class LogoutTokenVerifier {
  constructor(
    private readonly keys: RealmKeys,
    private readonly settings: SettingsStore,
  ) {}

  /** Takes the logout tokens of `Keycloak__LoginClientId`. */
  verify(token: string): Promise<Revocation> {
    return this.revocationOf(token, this.settings.current.Keycloak.LoginClientId);
  }

  /** For an API that several of the realm's clients call, each of which tells it of its own ended sessions. */
  verifyForAnyClient(token: string): Promise<Revocation> {
    return this.revocationOf(token);
  }

  /** The revocation is dated by the token itself, so a replay yields the same one and changes nothing. */
  private async revocationOf(token: string, client?: string): Promise<Revocation> {
    const { iss, typ, events, nonce, exp, iat, sid, sub } = await this.claimsOf(token, client);
    this.keys.checkIssuer(iss);
    const isLogout = typeof events === 'object' && events !== null && LOGOUT_EVENT in events;
    if (typ !== 'Logout' || !isLogout || nonce !== undefined) throw new InvalidToken('wrong_token_type');
    if (typeof exp !== 'number' || typeof iat !== 'number') throw new InvalidToken('missing_claim');
    if (typeof sid === 'string') return { kind: 'session', id: sid, atMs: iat * 1000 };
    if (typeof sub === 'string') return { kind: 'user', id: sub, atMs: iat * 1000 };
    throw new InvalidToken('missing_claim');
  }

  private async claimsOf(token: string, client: string | undefined): Promise<Claims> {
    const { key } = await this.keys.keyOf(token);
    try {
      return verify(token, key, { ...SIGNATURE_CHECKS, audience: client }) as Claims;
    } catch (error) {
      throw toTokenFault(error);
    }
  }
}
