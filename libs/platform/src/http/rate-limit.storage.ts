import type { ThrottlerStorage } from '@nestjs/throttler';
import {
  type RateLimiterAbstract,
  RateLimiterMemory,
  RateLimiterRedis,
  type RateLimiterRes,
} from 'rate-limiter-flexible';
import type { Security } from '@app/security';
import { RateLimited } from '../errors/common.errors';

export const WINDOW_MS = 60_000;

type Hit = Awaited<ReturnType<ThrottlerStorage['increment']>>;

/** The limiters only count. The limit comes with each hit, so a reloaded setting applies at once. */
const COUNTER = { keyPrefix: 'rate_limit', points: 0, duration: WINDOW_MS / 1000 };

/** Counts in Redis where there is one, and always in memory, which answers while Redis is down. */
export class RateLimitStorage implements ThrottlerStorage {
  private readonly local = new RateLimiterMemory(COUNTER);
  private readonly shared?: RateLimiterRedis;

  constructor(private readonly security: Security) {
    const storeClient = security.redis?.client;
    this.shared = storeClient && new RateLimiterRedis({ ...COUNTER, storeClient, useRedisPackage: true });
  }

  async increment(key: string, _ttlMs: number, limit: number): Promise<Hit> {
    const { consumedPoints, msBeforeNext } = await this.count((limiter) => limiter.penalty(key));
    const isBlocked = consumedPoints > limit;
    if (isBlocked) await this.refund(key);
    const seconds = Math.max(Math.ceil(Math.min(msBeforeNext, WINDOW_MS) / 1000), 1);
    return { totalHits: consumedPoints, timeToExpire: seconds, isBlocked, timeToBlockExpire: seconds };
  }

  /** Counts one of the `things` that a caller has so many of in a minute, or refuses it. */
  async spend(things: string, callerId: string, perMinute: number): Promise<void> {
    const { isBlocked, timeToBlockExpire } = await this.increment(
      `${things}:${callerId}`,
      WINDOW_MS,
      perMinute,
    );
    if (!isBlocked) return;
    const detail = `Too many ${things}. Wait for the seconds in Retry-After.`;
    throw new RateLimited({ detail, retryAfterSeconds: timeToBlockExpire });
  }

  /** A refused request is not counted. */
  async refund(key: string): Promise<void> {
    await this.count((limiter) => limiter.reward(key));
  }

  private count(change: (limiter: RateLimiterAbstract) => Promise<RateLimiterRes>): Promise<RateLimiterRes> {
    const { shared, security } = this;
    const local = change(this.local);
    return shared && security.redis ? security.redis.run(() => change(shared)).catch(() => local) : local;
  }
}
