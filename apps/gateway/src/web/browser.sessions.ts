import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, Logger } from '@nestjs/common';
import { describeFailure, Unavailable } from '@app/platform';
import { type Caller, CallerRecognizer, hasRoleFor, messageOf, Policy, RevocationList } from '@app/security';
import { IDENTITY_TIMEOUT_MS, IdentityClient, SignInRefused, type Tokens } from './identity.client';
import { type SessionRef, SessionStore, type StoredSession } from './session.store';
import type { WebApp } from './web.settings';

/** Longer than a refresh can take, so that the lock runs out only for a replica that has died. */
const LOCK_MS = 4 * IDENTITY_TIMEOUT_MS;
const WAIT_FOR_REFRESH_MS = IDENTITY_TIMEOUT_MS;
const LOOK_AGAIN_MS = 50;

export interface SignedIn {
  /** The value of an Authorization header. */
  authorization: string;
  caller: Caller;
  lacksSecondFactor: boolean;
}

/** The life of a browser's session: its start, the renewal of its tokens, and its end. */
@Injectable()
export class BrowserSessions {
  private readonly logger = new Logger(BrowserSessions.name);
  /** By cookie. The lock is for replicas; a process's own requests share one wait. */
  private readonly renewals = new Map<string, Promise<StoredSession | undefined>>();

  constructor(
    private readonly store: SessionStore,
    private readonly identity: IdentityClient,
    private readonly callers: CallerRecognizer,
    private readonly revocations: RevocationList,
  ) {}

  /** Answers with the value of the session's cookie. */
  async start(app: WebApp, tokens: Tokens): Promise<string> {
    const caller = (await this.signedInBy(app, tokens))?.caller;
    if (!caller) {
      // Keycloak may have gone on with a session that was revoked here. The next try then gets a new one.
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
    const session = await this.store.read(ref);
    if (!session || this.isRevoked(session)) return undefined;
    const signedIn = await this.signedInBy(ref.app, session);
    if (signedIn && Date.now() < session.renewAtMs) return signedIn;

    const renewal = this.renewOnce(ref, session);
    if (signedIn) {
      // The old token has time left, so the request need not wait, nor fail while Keycloak is down.
      renewal.catch((error: unknown) =>
        this.logger.warn(`A session was not renewed: ${describeFailure(error)}`),
      );
      return signedIn;
    }
    const renewed = await renewal;
    const again = renewed && (await this.signedInBy(ref.app, renewed));
    if (!again) await this.store.remove(ref);
    return again;
  }

  /**
   * Answers whether there was a session. It works while Keycloak is down too: the tokens are revoked here, and the
   * refresh token is forgotten.
   */
  async end(ref: SessionRef): Promise<boolean> {
    const session = await this.store.read(ref);
    if (!session) return false;
    if (session.sessionId)
      this.revocations.revoke({ kind: 'session', id: session.sessionId, atMs: Date.now() });
    await Promise.all([this.store.remove(ref), this.logOutAtKeycloak(ref.app, session)]);
    return true;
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
    const found = await this.callers.identify(authorization);
    if (found?.caller.claims?.azp !== app.clientId) return undefined;
    if (app.name === 'app' && (found.lacksSecondFactor || hasRoleFor(Policy.Support, found.caller))) {
      this.logger.error(
        `The client ${app.clientId} gives staff roles, which the app refuses. Run "provision".`,
      );
      return undefined;
    }
    return { authorization, ...found };
  }

  private renewOnce(ref: SessionRef, stale: StoredSession): Promise<StoredSession | undefined> {
    const renewal =
      this.renewals.get(ref.cookie) ?? this.renew(ref, stale).finally(() => this.renewals.delete(ref.cookie));
    this.renewals.set(ref.cookie, renewal);
    return renewal;
  }

  /** A refresh token works once, and Keycloak ends the session at its second use. So only the lock's holder spends it. */
  private async renew(ref: SessionRef, stale: StoredSession): Promise<StoredSession | undefined> {
    const untilMs = Date.now() + WAIT_FOR_REFRESH_MS;
    while (Date.now() < untilMs) {
      const isOurs = await this.store.lock(ref, LOCK_MS);
      try {
        const session = await this.store.read(ref);
        if (session?.accessToken !== stale.accessToken) return session;
        if (isOurs) return await this.refresh(ref, session);
      } finally {
        if (isOurs) await this.store.unlock(ref);
      }
      await sleep(LOOK_AGAIN_MS);
    }
    throw new Unavailable({ cause: 'another replica is still renewing the session' });
  }

  private async refresh(ref: SessionRef, session: StoredSession): Promise<StoredSession | undefined> {
    try {
      const renewed = { ...session, ...(await this.identity.refresh(ref.app, session.refreshToken)) };
      return (await this.store.replace(ref, renewed)) ? renewed : undefined;
    } catch (error) {
      if (!(error instanceof SignInRefused)) throw error;
      await this.store.remove(ref);
      return undefined;
    }
  }

  private async logOutAtKeycloak(app: WebApp, { refreshToken }: Tokens): Promise<void> {
    await this.identity
      .logOut(app, refreshToken)
      .catch((error: unknown) => this.logger.warn(`A logout did not reach Keycloak: ${messageOf(error)}`));
  }
}
