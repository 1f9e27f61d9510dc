import { Injectable } from '@nestjs/common';
import { verify } from 'jsonwebtoken';
import type { Caller, Claims } from '../caller.mapper';
import { RevocationList } from '../revocation/revocation.list';
import { InvalidToken } from '../security.errors';
import { SettingsStore } from '../settings/settings.store';
import { bearerToken, SIGNATURE_CHECKS, toVerifiedToken, type VerifiedToken } from './keycloak.strategy';
import { RealmKeys } from './realm.keys';
import { RememberedTokens } from './remembered.tokens';

/**
 * Gives the id of the caller whose valid token an Authorization header holds, for what comes before the guards,
 * such as a rate limit. It makes the guard's checks, but lets nobody in and refuses nobody.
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

  /** Costs the check of a signature, and never waits for a key. */
  verify(header: string): string | undefined {
    const token = this.verified(bearerToken(header) ?? '');
    if (token) this.remembered.add(header, token);
    return this.idOf(token);
  }

  /**
   * The caller as the guard would give it, and whether the lack of a second factor has cost them a role. It waits
   * for a key that is not held yet, and throws if that does not come.
   */
  async identify(header: string): Promise<{ caller: Caller; lacksSecondFactor: boolean } | undefined> {
    if (this.recall(header) === undefined) {
      await this.keys.keyOf(bearerToken(header) ?? '').catch((error: unknown) => {
        if (!(error instanceof InvalidToken) || error.reason === 'unknown_key') throw error;
      });
      if (this.verify(header) === undefined) return undefined;
    }
    const token = this.remembered.find(header);
    if (!token) return undefined;
    const caller = this.settings.current.Keycloak.StaffSecondFactor ? token.strictCaller : token.caller;
    return { caller, lacksSecondFactor: caller !== token.caller };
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
