import type { RedisConnection } from '../redis.connection';
import { singleFlight } from '../single-flight';
import { type Revocation, REVOCATION_LIFE_MS, type RevocationList } from './revocation.list';

const SYNC_EVERY_MS = 200;
const PAGE_SIZE = 1_000;
const MAX_UNSENT = 400_000;

const keyOf = ({ kind, id }: Revocation): string => `${kind}:${id}`;

/**
 * Shares revocations through a Redis stream. Replicas read it by polling from the last entry they saw, so
 * starting late, reconnecting and running normally are one and the same case.
 */
export class RevocationFeed {
  private readonly timer = setInterval(() => void this.sync(), SYNC_EVERY_MS).unref();
  /** A revocation stays here until it has been read back, since Redis may lose it just after taking it. */
  private unsent = new Map<string, Revocation>();
  private lastSeenId?: string;

  constructor(
    private readonly list: RevocationList,
    private readonly redis: RedisConnection,
    private readonly stream: string,
  ) {
    list.on('revoked', (revocation) => {
      if (this.unsent.size < MAX_UNSENT) this.unsent.set(keyOf(revocation), revocation);
      void this.sync();
    });
  }

  readonly sync = singleFlight(async (): Promise<void> => {
    try {
      await this.receive();
      await this.send();
    } catch {
      // The connection logs an outage once. What is unsent or unread waits for the next round.
    }
  });

  close(): void {
    clearInterval(this.timer);
  }

  private async receive(): Promise<void> {
    for (let full = true; full;) {
      const entries = await this.redis.run((client) =>
        client.xRange(this.stream, this.lastSeenId ?? '-', '+', { COUNT: PAGE_SIZE }),
      );
      if (this.lastSeenId && entries[0]?.id !== this.lastSeenId) {
        this.startOver();
        continue;
      }
      for (const { id: entryId, message } of entries) {
        this.lastSeenId = entryId;
        const { kind, id } = message;
        const atMs = Number(message.atMs);
        if ((kind !== 'session' && kind !== 'user') || !id || Number.isNaN(atMs)) continue;
        const revocation: Revocation = { kind, id, atMs };
        this.list.learn(revocation);
        this.markSent(revocation);
      }
      full = entries.length === PAGE_SIZE;
    }
  }

  /** Redis has lost the last entry seen, by a restart, a flush or an eviction: put back whatever it lacks. */
  private startOver(): void {
    const current = this.list.all().filter(({ atMs }) => atMs > Date.now() - REVOCATION_LIFE_MS);
    this.unsent = new Map(current.map((revocation) => [keyOf(revocation), revocation]));
    this.lastSeenId = undefined;
  }

  private async send(): Promise<void> {
    const page = [...this.unsent.values()].slice(0, PAGE_SIZE);
    if (page.length === 0) return;
    // Entries are dated by Redis. Going by a fast clock of this process alone would trim them all.
    const nowMs = Math.min(Date.now(), parseInt(this.lastSeenId ?? '0'));
    const TRIM = { strategy: 'MINID', threshold: Math.max(nowMs - REVOCATION_LIFE_MS, 0) } as const;
    await this.redis.run((client) =>
      Promise.all(
        page.map(({ kind, id, atMs }) =>
          client.xAdd(this.stream, '*', { kind, id, atMs: String(atMs) }, { TRIM }),
        ),
      ),
    );
  }

  private markSent(revocation: Revocation): void {
    const key = keyOf(revocation);
    if ((this.unsent.get(key)?.atMs ?? Infinity) <= revocation.atMs) this.unsent.delete(key);
  }
}
