import { type Cache, createCache, memoryStore } from 'cache-manager';
import type * as RedisStore from 'cache-manager-redis-yet';
import { onDemand } from '../on-demand';
import type { RedisConnection } from '../redis.connection';
import { seal, unseal } from '../sealed.text';

export interface ClientCredentials {
  realm: string;
  clientId: string;
  clientSecret: string;
}

export interface ServiceToken {
  value: string;
  renewAtMs: number;
  expiresAtMs: number;
}

/**
 * Where replicas share a service token. Entries are encrypted under the client's secret, so that one service
 * cannot lift another's token. This is the only file that knows the deprecated cache-manager-redis-yet.
 */
export class ServiceTokenCache {
  private readonly cache: Cache;

  constructor(private readonly redis?: RedisConnection) {
    const shared =
      redis && (onDemand('cache-manager-redis-yet') as typeof RedisStore).redisInsStore(redis.client);
    this.cache = createCache(shared ?? memoryStore());
  }

  /** An outage is a miss. So is an entry that cannot be unsealed: damaged, or of another secret. */
  async get(credentials: ClientCredentials): Promise<ServiceToken | undefined> {
    try {
      const entry = await this.bounded(() => this.cache.get<string>(nameOf(credentials)));
      const plain = entry ? unseal(credentials.clientSecret, nameOf(credentials), entry) : undefined;
      return plain && (JSON.parse(plain.toString()) as ServiceToken);
    } catch {
      return undefined;
    }
  }

  async set(credentials: ClientCredentials, token: ServiceToken): Promise<void> {
    const lifeMs = Math.floor(token.renewAtMs - Date.now());
    // A life of 0 would mean "for ever".
    if (lifeMs <= 0) return;
    const entry = seal(credentials.clientSecret, nameOf(credentials), Buffer.from(JSON.stringify(token)));
    await this.bounded(() => this.cache.set(nameOf(credentials), entry, lifeMs)).catch(() => undefined);
  }

  private bounded<Result>(command: () => Promise<Result>): Promise<Result> {
    return this.redis ? this.redis.run(command) : command();
  }
}

function nameOf({ realm, clientId }: ClientCredentials): string {
  return `service_auth_token:${realm}:${clientId}`;
}
