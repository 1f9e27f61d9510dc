import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { seal, unseal } from '@app/security';
import type { Tokens } from './identity.client';
import { SessionCache } from './session.cache';
import type { WebApp } from './web.settings';

/** A browser's session with one application. */
export interface SessionRef {
  app: WebApp;
  cookie: string;
}

export interface StoredSession extends Tokens {
  /** Who signed in, and when: what a revocation is matched against, whatever token the session holds by then. */
  callerId: string;
  sessionId?: string;
  signedInAtMs: number;
}

type Part = 'tokens' | 'active' | 'lock';

/**
 * A session's entries. They are named by a hash of its cookie, and sealed with the cookie itself, which only the
 * browser keeps. The time of the last activity is an entry of its own, so that noting it never undoes a refresh.
 */
@Injectable()
export class SessionStore {
  constructor(private readonly cache: SessionCache) {}

  async create(ref: SessionRef, session: StoredSession): Promise<void> {
    await this.write(ref, 'tokens', session, lifeOf(session), 'absent');
    await this.write(ref, 'active', Date.now(), ref.app.idleMs, 'absent');
  }

  async read(ref: SessionRef): Promise<{ session?: StoredSession; isIdle: boolean }> {
    const [tokens, active] = await this.cache.get([keyOf(ref, 'tokens'), keyOf(ref, 'active')]);
    const activeAtMs = (open(ref, 'active', active) as number | undefined) ?? 0;
    return {
      session: open(ref, 'tokens', tokens) as StoredSession | undefined,
      isIdle: Date.now() - activeAtMs >= ref.app.idleMs,
    };
  }

  /** Answers false if the session has ended meanwhile. */
  replace(ref: SessionRef, session: StoredSession): Promise<boolean> {
    return this.write(ref, 'tokens', session, lifeOf(session), 'present');
  }

  async noteActivity(ref: SessionRef): Promise<void> {
    await this.write(ref, 'active', Date.now(), ref.app.idleMs, 'present');
  }

  remove(ref: SessionRef): Promise<void> {
    return this.cache.delete([keyOf(ref, 'tokens'), keyOf(ref, 'active')]);
  }

  /** Answers true to one caller among all replicas, until it unlocks or the time is over. */
  lock(ref: SessionRef, forMs: number): Promise<boolean> {
    return this.cache.set(keyOf(ref, 'lock'), '1', forMs, 'absent');
  }

  unlock(ref: SessionRef): Promise<void> {
    return this.cache.delete([keyOf(ref, 'lock')]);
  }

  private write(
    ref: SessionRef,
    part: Part,
    value: unknown,
    lifeMs: number,
    only: 'present' | 'absent',
  ): Promise<boolean> {
    const key = keyOf(ref, part);
    return this.cache.set(key, seal(ref.cookie, key, Buffer.from(JSON.stringify(value))), lifeMs, only);
  }
}

function keyOf({ app, cookie }: SessionRef, part: Part): string {
  return `web_session:${app.name}:${createHash('sha256').update(cookie).digest('base64url')}:${part}`;
}

function open(ref: SessionRef, part: Part, sealed: string | null | undefined): unknown {
  const plain = sealed ? unseal(ref.cookie, keyOf(ref, part), sealed) : undefined;
  return plain && JSON.parse(plain.toString());
}

function lifeOf({ endsAtMs }: StoredSession): number {
  return Math.max(Math.ceil(endsAtMs - Date.now()), 1);
}
