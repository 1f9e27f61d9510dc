import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Unavailable } from '@app/platform';
import { messageOf, Security } from '@app/security';

const MAX_ENTRIES_IN_MEMORY = 50_000;

type Redis = NonNullable<Security['redis']>;

/**
 * Texts that expire: in Redis, or in memory where none is set. It does not fall back to memory while Redis is
 * down, since replicas would then each spend the same refresh token, and would miss a logout.
 */
@Injectable()
export class SessionCache {
  private readonly memory = new LRUCache<string, string>({ max: MAX_ENTRIES_IN_MEMORY });

  constructor(private readonly security: Security) {}

  async get(keys: string[]): Promise<(string | null | undefined)[]> {
    const { redis } = this.security;
    return redis ? run(redis, (client) => client.mGet(keys)) : keys.map((key) => this.memory.get(key));
  }

  /** Answers whether it wrote, which it does only if the key is as `only` says. */
  async set(key: string, text: string, lifeMs: number, only: 'present' | 'absent'): Promise<boolean> {
    const { redis } = this.security;
    if (redis) {
      const condition = only === 'present' ? { XX: true as const } : { NX: true as const };
      return (await run(redis, (client) => client.set(key, text, { PX: lifeMs, ...condition }))) !== null;
    }
    if (this.memory.has(key) !== (only === 'present')) return false;
    this.memory.set(key, text, { ttl: lifeMs });
    return true;
  }

  async delete(keys: string[]): Promise<void> {
    const { redis } = this.security;
    if (redis) await run(redis, (client) => client.del(keys));
    else for (const key of keys) this.memory.delete(key);
  }
}

function run<Result>(redis: Redis, command: (client: Redis['client']) => Promise<Result>): Promise<Result> {
  return redis.run(command).catch((error: unknown) => {
    throw new Unavailable({ cause: `browser sessions need Redis: ${messageOf(error)}` });
  });
}
