import { randomBytes, randomUUID } from 'node:crypto';
import { findClient, type Realm } from './realm.model';
import { RecordStore } from './record.store';
import { invalidGrant } from './refusal.error';
import type { TokenSigner } from './token.signer';

const LOGOUT_TOKEN_SECONDS = 120;
const BACKCHANNEL_TIMEOUT_MS = 2000;

export interface Session {
  id: string;
  userId: string;
  clientId: string;
  openid: boolean;
  /** Only these sessions' tokens say when the person signed in. */
  isByBrowser?: boolean;
  startedAtMs: number;
  expiresAtMs: number;
  refreshTokenId: string;
  /** Keycloak takes the client off a session whose refresh token was replayed, and tells it nothing more. */
  detached?: boolean;
}

export class SessionService {
  private readonly store: RecordStore<Session>;

  constructor(
    home: string,
    private readonly realm: Realm,
    private readonly signer: TokenSigner,
  ) {
    this.store = new RecordStore(home, 'sessions');
  }

  open(details: Pick<Session, 'userId' | 'clientId' | 'openid' | 'isByBrowser'>): Session {
    for (const session of this.store.filter(({ expiresAtMs }) => expiresAtMs < Date.now()))
      this.store.delete(session);
    return this.extend({ ...details, id: randomBytes(18).toString('base64url'), startedAtMs: Date.now() });
  }

  find(id: string): Session | undefined {
    return this.store.get(id);
  }

  ofUser(userId: string): Session[] {
    return this.store.filter((session) => session.userId === userId && session.expiresAtMs >= Date.now());
  }

  refresh(session: Session, refreshTokenId: string): Session {
    if (session.detached) throw invalidGrant("Session doesn't have required client");
    if (this.realm.revokeRefreshToken && refreshTokenId !== session.refreshTokenId) {
      this.store.put({ ...session, detached: true });
      throw invalidGrant('Maximum allowed refresh token reuse exceeded');
    }
    return this.extend(session);
  }

  /** Ends the session and tells no one. */
  drop(session: Session): void {
    this.store.delete(session);
  }

  async signOut(session: Session): Promise<void> {
    this.drop(session);
    const url = findClient(this.realm, session.clientId)?.attributes?.['backchannel.logout.url'];
    if (!url || session.detached) return;

    const token = this.signer.sign('Logout', LOGOUT_TOKEN_SECONDS, {
      aud: session.clientId,
      sub: session.userId,
      sid: session.id,
      events: { 'http://schemas.openid.net/event/backchannel-logout': {} },
    });
    try {
      const response = await fetch(url, {
        method: 'POST',
        headers: { 'content-type': 'application/x-www-form-urlencoded' },
        body: `logout_token=${token}`,
        signal: AbortSignal.timeout(BACKCHANNEL_TIMEOUT_MS),
      });
      await response.body?.cancel();
    } catch (error) {
      console.error(`No back-channel logout reached ${url}: ${(error as Error).message}`);
    }
  }

  async signOutUser(userId: string): Promise<void> {
    await Promise.all(this.ofUser(userId).map((session) => this.signOut(session)));
  }

  private extend(session: Omit<Session, 'expiresAtMs' | 'refreshTokenId'>): Session {
    const expiresAtMs = Math.min(
      Date.now() + this.realm.ssoSessionIdleTimeout * 1000,
      session.startedAtMs + this.realm.ssoSessionMaxLifespan * 1000,
    );
    return this.store.put({ ...session, expiresAtMs, refreshTokenId: randomUUID() });
  }
}
