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
  private unsent = new Map<string, Revocation>();
  private lastSeenId = '0';
  private reconnected = false;

  constructor(
    private readonly list: RevocationList,
    private readonly redis: RedisConnection,
    private readonly stream: string,
  ) {
    list.on('revoked', (revocation) => {
      if (this.unsent.size < MAX_UNSENT) this.unsent.set(keyOf(revocation), revocation);
      void this.sync();
    });
    redis.client.on('ready', () => (this.reconnected = true));
  }

  readonly sync = singleFlight(async (): Promise<void> => {
    if (this.reconnected) {
      // Redis may have come back empty: read it all again, and put back what it lacks.
      this.reconnected = false;
      this.lastSeenId = '0';
      this.unsent = new Map(this.list.all().map((revocation) => [keyOf(revocation), revocation]));
    }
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
        client.xRange(this.stream, `(${this.lastSeenId}`, '+', { COUNT: PAGE_SIZE }),
      );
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

  private async send(): Promise<void> {
    const page = [...this.unsent.values()].slice(0, PAGE_SIZE);
    if (page.length === 0) return;
    const TRIM = { strategy: 'MINID', threshold: Date.now() - REVOCATION_LIFE_MS } as const;
    await this.redis.run((client) =>
      Promise.all(
        page.map(({ kind, id, atMs }) =>
          client.xAdd(this.stream, '*', { kind, id, atMs: String(atMs) }, { TRIM }),
        ),
      ),
    );
    for (const revocation of page) this.markSent(revocation);
  }

  private markSent(revocation: Revocation): void {
    const key = keyOf(revocation);
    if ((this.unsent.get(key)?.atMs ?? Infinity) <= revocation.atMs) this.unsent.delete(key);
  }
}
