import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { Unavailable } from '@app/platform';
import { IDENTITY_TIMEOUT_MS, IdentityClient, SignInRefused } from './identity.client';
import { type SessionRef, SessionStore, type StoredSession } from './session.store';

/** Longer than a renewal can take, so that the lock runs out only for a replica that has died. */
const LOCK_MS = 5 * IDENTITY_TIMEOUT_MS;
const WAIT_MS = IDENTITY_TIMEOUT_MS;
const LOOK_AGAIN_MS = 50;
/** However many requests a session makes, a Keycloak that fails is asked once in this time. */
const FAILURE_KEPT_MS = 1_000;

/** A refresh token works once, and Keycloak ends the session at its second use. So one replica spends it, once. */
@Injectable()
export class SessionRenewer implements BeforeApplicationShutdown {
  /** By cookie. The lock is for replicas; a process's own requests share one wait. */
  private readonly renewals = new Map<string, Promise<StoredSession | undefined>>();

  constructor(
    private readonly store: SessionStore,
    private readonly identity: IdentityClient,
  ) {}

  /** The session with newer tokens than `stale` has, or nothing if it has ended. */
  renew(ref: SessionRef, stale: StoredSession): Promise<StoredSession | undefined> {
    const running = this.renewals.get(ref.cookie);
    if (running) return running;
    const renewal = this.refreshOrWait(ref, stale);
    const forget = (): void => void this.renewals.delete(ref.cookie);
    this.renewals.set(ref.cookie, renewal);
    renewal.then(forget, () => setTimeout(forget, FAILURE_KEPT_MS).unref());
    return renewal;
  }

  /** A renewal may outlive its request, and its new tokens must be stored. */
  async beforeApplicationShutdown(): Promise<void> {
    await Promise.allSettled(this.renewals.values());
  }

  private async refreshOrWait(ref: SessionRef, stale: StoredSession): Promise<StoredSession | undefined> {
    const untilMs = Date.now() + WAIT_MS;
    while (Date.now() < untilMs) {
      const isOurs = await this.store.lock(ref, LOCK_MS);
      try {
        const { session } = await this.store.read(ref);
        if (session?.accessToken !== stale.accessToken) return session;
        if (isOurs) return await this.refresh(ref, session);
      } finally {
        // A lock that stays runs out by itself.
        if (isOurs) await this.store.unlock(ref).catch(() => undefined);
      }
      await sleep(LOOK_AGAIN_MS);
    }
    throw new Unavailable({ cause: 'another replica is still renewing the session' });
  }

  private async refresh(ref: SessionRef, session: StoredSession): Promise<StoredSession | undefined> {
    try {
      const renewed = { ...session, ...(await this.identity.refresh(ref.app, session.refreshToken)) };
      return (await this.keep(ref, renewed)) ? renewed : undefined;
    } catch (error) {
      if (!(error instanceof SignInRefused)) throw error;
      await this.store.remove(ref);
      return undefined;
    }
  }

  /** The old refresh token is spent by now, so a stall of Redis is waited out. */
  private async keep(ref: SessionRef, renewed: StoredSession): Promise<boolean> {
    const untilMs = Date.now() + WAIT_MS;
    for (;;) {
      try {
        return await this.store.replace(ref, renewed);
      } catch (error) {
        if (Date.now() > untilMs) throw error;
        await sleep(LOOK_AGAIN_MS);
      }
    }
  }
}
