import { randomBytes } from 'node:crypto';
import { Injectable, Logger } from '@nestjs/common';
import { describeFailure, Unavailable } from '@app/platform';
import { type Caller, CallerRecognizer, hasRoleFor, messageOf, Policy, RevocationList } from '@app/security';
import { IdentityClient, SignInRefused, type Tokens } from './identity.client';
import { SessionRenewer } from './session.renewer';
import { type SessionRef, SessionStore, type StoredSession } from './session.store';
import type { WebApp } from './web.settings';

export interface SignedIn {
  /** The value of an Authorization header. */
  authorization: string;
  caller: Caller;
  lacksSecondFactor: boolean;
}

/** The life of a browser's session: its start, its use, and its end. */
@Injectable()
export class BrowserSessions {
  private readonly logger = new Logger(BrowserSessions.name);

  constructor(
    private readonly store: SessionStore,
    private readonly renewer: SessionRenewer,
    private readonly identity: IdentityClient,
    private readonly callers: CallerRecognizer,
    private readonly revocations: RevocationList,
  ) {}

  /** Answers with the value of the session's cookie. */
  async start(app: WebApp, tokens: Tokens): Promise<string> {
    const caller = (await this.signedInBy(app, tokens))?.caller;
    if (!caller) {
      // Keycloak may have reused a session that is revoked here. Ending it gives the person's next sign-in a new one.
      await this.logOutAtKeycloak(app, tokens);
      throw new SignInRefused(`the token of ${app.clientId} is not accepted`);
    }
    const cookie = randomBytes(32).toString('base64url');
    const signedInAtMs = Number(caller.claims?.iat ?? 0) * 1000;
    await this.store.create(
      { app, cookie },
      { ...tokens, callerId: caller.id, sessionId: caller.sessionId, signedInAtMs },
    );
    return cookie;
  }

  /** Who is signed in, with a token that the services accept now. Throws when that cannot be known. */
  async find(ref: SessionRef): Promise<SignedIn | undefined> {
    const { session, isIdle } = await this.store.read(ref);
    if (!session || this.isRevoked(session)) return undefined;
    if (isIdle) return this.close(ref, session);
    // A token whose key has left the realm is replaced like one that has expired.
    const signedIn = await this.signedInBy(ref.app, session).catch(() => undefined);
    if (signedIn && Date.now() < session.renewAtMs) return signedIn;

    const renewal = this.renewer.renew(ref, session);
    if (signedIn) {
      // The old token has time left, so the request need not wait, nor fail while Keycloak is down.
      renewal.catch((error: unknown) =>
        this.logger.warn(`A session was not renewed: ${describeFailure(error)}`),
      );
      return signedIn;
    }
    const renewed = await renewal;
    return renewed && ((await this.signedInBy(ref.app, renewed)) ?? this.close(ref, renewed));
  }

  /** Answers whether there was a session. */
  async end(ref: SessionRef): Promise<boolean> {
    const { session } = await this.store.read(ref);
    if (session) await this.close(ref, session);
    return session !== undefined;
  }

  /**
   * Ends Keycloak's session too, which would otherwise sign this browser in to any client without a password. While
   * Keycloak is down the tokens are still revoked here, and the refresh token is forgotten.
   */
  private async close(ref: SessionRef, session: StoredSession): Promise<undefined> {
    if (session.sessionId)
      this.revocations.revoke({ kind: 'session', id: session.sessionId, atMs: Date.now() });
    await Promise.all([this.store.remove(ref), this.logOutAtKeycloak(ref.app, session)]);
    return undefined;
  }

  private isRevoked({ callerId: id, sessionId, signedInAtMs }: StoredSession): boolean {
    return this.revocations.covers({ id, sessionId, name: id, roles: [] }, signedInAtMs);
  }

  /**
   * Only a token of the application's own client counts. No such token leaves the gateway, so someone who can
   * write to Redis has none to plant.
   */
  private async signedInBy(app: WebApp, { accessToken }: Tokens): Promise<SignedIn | undefined> {
    const authorization = `Bearer ${accessToken}`;
    const found = await this.callers.identify(authorization).catch((error: unknown) => {
      throw new Unavailable({ cause: `a session's token cannot be checked: ${describeFailure(error)}` });
    });
    if (found?.caller.claims?.azp !== app.clientId) return undefined;
    if (app.name === 'app' && (found.lacksSecondFactor || hasRoleFor(Policy.Support, found.caller))) {
      this.logger.error(
        `The client ${app.clientId} gives staff roles, which the app refuses. Run "provision".`,
      );
      return undefined;
    }
    return { authorization, ...found };
  }

  private async logOutAtKeycloak(app: WebApp, { refreshToken }: Tokens): Promise<void> {
    await this.identity
      .logOut(app, refreshToken)
      .catch((error: unknown) => this.logger.warn(`A logout did not reach Keycloak: ${messageOf(error)}`));
  }
}
