import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { VerifiedToken } from './keycloak.strategy';
import { RealmKeys } from './realm.keys';

export const REMEMBERED_TOKENS = 10_000;

/** The tokens whose signature need not be checked again, by their Authorization header. */
@Injectable()
export class RememberedTokens {
  /** Only tokens with a valid signature get in, so junk cannot evict them. The oldest goes first, as it expires first. */
  private readonly tokens = new LRUCache<string, { header: string; token: VerifiedToken }>({
    max: REMEMBERED_TOKENS,
  });

  constructor(private readonly keys: RealmKeys) {}

  /** Nothing once the token has expired, or its key has left the realm. It may have been revoked. */
  find(header: string): VerifiedToken | undefined {
    const known = this.tokens.peek(tailOf(header));
    if (known?.header !== header) return undefined;
    const { token } = known;
    return Date.now() < token.acceptedUntilMs && this.keys.isCurrent(token.keyId, token.key)
      ? token
      : undefined;
  }

  add(header: string, token: VerifiedToken): void {
    this.tokens.set(tailOf(header), { header, token });
  }
}

/** The end of the signature finds a remembered token. Hashing all of it would cost more than comparing it. */
function tailOf(header: string): string {
  return header.slice(-32);
}
