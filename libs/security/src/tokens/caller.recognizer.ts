import { Injectable } from '@nestjs/common';
import { verify } from 'jsonwebtoken';
import { RevocationList } from '../revocation/revocation.list';
import { SettingsStore } from '../settings/settings.store';
import type { Claims } from './caller.mapper';
import { bearerToken, SIGNATURE_CHECKS, toVerifiedToken, type VerifiedToken } from './keycloak.strategy';
import { RealmKeys } from './realm.keys';
import { RememberedTokens } from './remembered.tokens';

/**
 * Gives the id of the caller whose valid token an Authorization header holds, for what comes before the guards,
 * such as a rate limit. It makes the guard's checks, but lets nobody in, refuses nobody and never waits.
 */
@Injectable()
export class CallerRecognizer {
  constructor(
    private readonly remembered: RememberedTokens,
    private readonly keys: RealmKeys,
    private readonly revocations: RevocationList,
    private readonly settings: SettingsStore,
  ) {}

  /** Only for a token that was verified before, and so costs next to nothing. */
  recall(header: string): string | undefined {
    return this.idOf(this.remembered.find(header));
  }

  /** Costs the check of a signature. */
  verify(header: string): string | undefined {
    const token = this.verified(bearerToken(header) ?? '');
    if (token) this.remembered.add(header, token);
    return this.idOf(token);
  }

  private verified(token: string): VerifiedToken | undefined {
    const { keys, settings } = this;
    try {
      const signingKey = keys.heldKeyOf(token);
      if (!signingKey) return undefined;
      const claims = verify(token, signingKey.key, SIGNATURE_CHECKS) as Claims;
      return toVerifiedToken(claims, { keys, settings: settings.current.Keycloak, signingKey });
    } catch {
      // The guard that the request goes on to says what is wrong with it.
      return undefined;
    }
  }

  private idOf(token: VerifiedToken | undefined): string | undefined {
    return token && !this.revocations.covers(token.caller, token.issuedAtMs) ? token.caller.id : undefined;
  }
}
