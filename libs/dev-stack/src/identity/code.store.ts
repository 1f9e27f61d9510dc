import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { randomSecret } from '../host/private.files';
import { invalidGrant } from './refusal.error';

/** Keycloak's default. */
const CODE_LIFE_MS = 60_000;
const MOST_CODES = 10_000;

/** What a code stands for, and what its client must show again to redeem it. */
export interface Authorization {
  clientId: string;
  redirectUri: string;
  codeChallenge: string;
  nonce?: string;
  sessionId: string;
}

/** The codes of the code flow. They live too briefly to be worth keeping over a restart. */
export class CodeStore {
  private readonly codes = new LRUCache<string, Authorization>({ max: MOST_CODES, ttl: CODE_LIFE_MS });

  issue(authorization: Authorization): string {
    const code = randomSecret();
    this.codes.set(code, authorization);
    return code;
  }

  /** A failed attempt spends the code too. */
  redeem(code: string, shown: { clientId: string; redirectUri?: string; verifier?: string }): Authorization {
    const authorization = this.codes.get(code);
    this.codes.delete(code);
    if (!authorization) throw invalidGrant('Code not valid');
    if (shown.clientId !== authorization.clientId) throw invalidGrant('Auth error');
    if (shown.redirectUri !== authorization.redirectUri) throw invalidGrant('Incorrect redirect_uri');
    if (shown.verifier === undefined) throw invalidGrant('PKCE code verifier not specified');
    if (createHash('sha256').update(shown.verifier).digest('base64url') !== authorization.codeChallenge)
      throw invalidGrant('PKCE verification failed: Code mismatch');
    return authorization;
  }
}
