import { EventEmitter } from 'node:events';
import type { Caller } from '../caller.mapper';

/** Must outlast an access token, which lives five minutes in the shipped realm. */
export const REVOCATION_LIFE_MS = 3_600_000;
/** Per kind. Beyond it the oldest are dropped, whose tokens are the likeliest to have expired. */
const MAX_REVOCATIONS = 200_000;

/** Ends every token of a session, or those tokens of a user that were issued up to `atMs`. */
export interface Revocation {
  kind: 'session' | 'user';
  id: string;
  atMs: number;
}

/** The revocations that this process knows, so that checking a token takes no network call. */
export class RevocationList extends EventEmitter<{ revoked: [Revocation] }> {
  private readonly known = { session: new Map<string, number>(), user: new Map<string, number>() };

  covers({ id, sessionId }: Caller, issuedAtMs: number): boolean {
    if (sessionId !== undefined && this.known.session.has(sessionId)) return true;
    return issuedAtMs <= (this.known.user.get(id) ?? -1);
  }

  /** Takes effect here at once, and is announced for other replicas unless it was known. */
  revoke(revocation: Revocation): void {
    if (this.learn(revocation)) this.emit('revoked', revocation);
  }

  /** Takes a revocation that another replica made. Answers whether it was news. */
  learn({ kind, id, atMs }: Revocation): boolean {
    const known = this.known[kind];
    if (atMs <= (known.get(id) ?? -1)) return false;
    known.delete(id);
    known.set(id, atMs);
    for (const [oldestId, oldestAtMs] of known) {
      if (known.size <= MAX_REVOCATIONS && oldestAtMs > Date.now() - REVOCATION_LIFE_MS) break;
      known.delete(oldestId);
    }
    return true;
  }

  all(): Revocation[] {
    return (['session', 'user'] as const).flatMap((kind) =>
      [...this.known[kind]].map(([id, atMs]) => ({ kind, id, atMs })),
    );
  }
}
