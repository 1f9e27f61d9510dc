import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { type Cache, createCache, memoryStore } from 'cache-manager';
import type * as RedisStore from 'cache-manager-redis-yet';
import { onDemand } from '../on-demand';
import type { RedisConnection } from '../redis.connection';

const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;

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

  /** An outage, another secret's entry and a damaged one are all a miss. */
  async get(credentials: ClientCredentials): Promise<ServiceToken | undefined> {
    try {
      const entry = await this.bounded(() => this.cache.get<string>(nameOf(credentials)));
      return entry ? decrypt(entry, keyOf(credentials)) : undefined;
    } catch {
      return undefined;
    }
  }

  async set(credentials: ClientCredentials, token: ServiceToken): Promise<void> {
    const lifeMs = Math.floor(token.renewAtMs - Date.now());
    // A life of 0 would mean "for ever".
    if (lifeMs <= 0) return;
    const entry = encrypt(token, keyOf(credentials));
    await this.bounded(() => this.cache.set(nameOf(credentials), entry, lifeMs)).catch(() => undefined);
  }

  private bounded<Result>(command: () => Promise<Result>): Promise<Result> {
    return this.redis ? this.redis.run(command) : command();
  }
}

function nameOf({ realm, clientId }: ClientCredentials): string {
  return `service_auth_token:${realm}:${clientId}`;
}

function keyOf(credentials: ClientCredentials): Buffer {
  return Buffer.from(hkdfSync('sha256', credentials.clientSecret, '', nameOf(credentials), 32));
}

function encrypt(token: ServiceToken, key: Buffer): string {
  const iv = randomBytes(IV_BYTES);
  const cipher = createCipheriv(CIPHER, key, iv);
  const sealed = Buffer.concat([cipher.update(JSON.stringify(token)), cipher.final()]);
  return Buffer.concat([iv, cipher.getAuthTag(), sealed]).toString('base64');
}

function decrypt(entry: string, key: Buffer): ServiceToken {
  const bytes = Buffer.from(entry, 'base64');
  const decipher = createDecipheriv(CIPHER, key, bytes.subarray(0, IV_BYTES), { authTagLength: TAG_BYTES });
  decipher.setAuthTag(bytes.subarray(IV_BYTES, IV_BYTES + TAG_BYTES));
  const text = Buffer.concat([decipher.update(bytes.subarray(IV_BYTES + TAG_BYTES)), decipher.final()]);
  return JSON.parse(text.toString()) as ServiceToken;
}
