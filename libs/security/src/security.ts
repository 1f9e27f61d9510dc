import { EventEmitter } from 'node:events';
import { RedisConnection } from './redis.connection';
import { RevocationFeed } from './revocation/revocation.feed';
import { RevocationList } from './revocation/revocation.list';
import type { SettingsStore } from './settings/settings.store';
import type { KeySource } from './tokens/key.source';
import { RealmKeys } from './tokens/realm.keys';

/** What a process holds once, however many Nest applications it runs: settings, keys, revocations, Redis. */
export class Security extends EventEmitter<{ serviceToken: [clientId: string, outcome: 'ok' | 'failed'] }> {
  readonly keys: RealmKeys;
  readonly revocations = new RevocationList();
  private readonly feed?: RevocationFeed;

  private constructor(
    readonly settings: SettingsStore,
    readonly redis?: RedisConnection,
    keySource?: KeySource,
  ) {
    super();
    const { Keycloak } = settings.current;
    this.keys = new RealmKeys(Keycloak, keySource);
    this.feed = redis && new RevocationFeed(this.revocations, redis, `revocations:${Keycloak.Realm}`);
  }

  /** Starts even while Keycloak or Redis is down: they are picked up when they answer. */
  static async start(settings: SettingsStore, keySource?: KeySource): Promise<Security> {
    const { Url } = settings.current.Redis;
    const redis = Url
      ? await RedisConnection.open(Url).catch((error: unknown) => {
          settings.close();
          throw error;
        })
      : undefined;
    const security = new Security(settings, redis, keySource);
    await Promise.all([security.keys.refresh(), security.feed?.sync()]);
    return security;
  }

  async close(): Promise<void> {
    this.keys.close();
    this.settings.close();
    this.feed?.close();
    await this.feed?.sync();
    await this.redis?.close();
  }
}
