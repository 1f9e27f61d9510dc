import { Logger } from '@nestjs/common';
import axios, { type AxiosResponse } from 'axios';
import { CoolDown } from '../cool-down';
import { messageOf } from '../error.message';
import type { Security } from '../security';
import { IdentityUnavailable } from '../security.errors';
import { keycloakUrls } from '../settings/security.settings';
import { singleFlight } from '../single-flight';
import { type ClientCredentials, type ServiceToken, ServiceTokenCache } from './service-token.cache';

const TIMEOUT_MS = 3_000;
const RETRY_AFTER_FAILURE_MS = 500;
const RENEW_EARLY_SECONDS = 60;
const SHORTEST_LIFE_SECONDS = 30;

/** Asked at each renewal, so that a rotated secret is picked up. */
export type ClientSource = () => { ClientId?: string; ClientSecret?: string };

interface TokenAnswer {
  access_token?: unknown;
  expires_in?: unknown;
  error?: unknown;
}

function cacheLifeSeconds(expiresInSeconds: number): number {
  return Math.min(Math.max(expiresInSeconds - RENEW_EARLY_SECONDS, SHORTEST_LIFE_SECONDS), expiresInSeconds);
}

/** One client's token from the client-credentials grant: held in memory, shared through the cache. */
export class ServiceTokenProvider {
  private readonly logger = new Logger(ServiceTokenProvider.name);
  private readonly cache: ServiceTokenCache;
  private held?: ServiceToken;
  private rejectedValue?: string;
  private readonly afterFailure = new CoolDown();

  constructor(
    private readonly security: Security,
    private readonly client: ClientSource,
  ) {
    this.cache = new ServiceTokenCache(security.redis);
  }

  async token(): Promise<string> {
    const held = this.held;
    if (!held || Date.now() >= held.expiresAtMs) return (await this.renew()).value;
    // Nobody waits for an early renewal, and if it fails the old token serves until it expires.
    if (Date.now() >= held.renewAtMs) this.renew().catch(() => undefined);
    return held.value;
  }

  /** A token in place of one that a callee answered with 401. Until there is one, the old serves other calls. */
  async replace(rejected: string): Promise<string> {
    if (this.held?.value !== rejected) return this.token();
    this.rejectedValue = rejected;
    return (await this.renew()).value;
  }

  private readonly renew = singleFlight(async (): Promise<ServiceToken> => {
    if (!this.afterFailure.isOver) throw new IdentityUnavailable('no_service_token');
    try {
      // Another replica may have renewed since this one last looked.
      const shared = await this.cache.get(this.credentials());
      const usable = shared && shared.value !== this.rejectedValue && Date.now() < shared.renewAtMs;
      return (this.held = usable ? shared : await this.request());
    } catch (error) {
      this.afterFailure.start(RETRY_AFTER_FAILURE_MS);
      const client = this.client().ClientId ?? 'this service';
      this.logger.error(`No service token for ${client}: ${messageOf(error)}`);
      this.security.emit('serviceToken', client, 'failed');
      throw new IdentityUnavailable('no_service_token');
    }
  });

  private async request(): Promise<ServiceToken> {
    const askedAtMs = Date.now();
    let credentials = this.credentials();
    let answer = await this.grant(credentials);
    if (answer.status === 400 || answer.status === 401) {
      await this.security.settings.reload();
      const refusedSecret = credentials.clientSecret;
      credentials = this.credentials();
      if (credentials.clientSecret !== refusedSecret) answer = await this.grant(credentials);
    }
    const { access_token: value, expires_in: lifeSeconds, error } = answer.data ?? {};
    if (answer.status !== 200 || typeof value !== 'string' || typeof lifeSeconds !== 'number') {
      throw new Error(`Keycloak answered ${answer.status} ${typeof error === 'string' ? error : ''}`);
    }
    const token = {
      value,
      renewAtMs: askedAtMs + cacheLifeSeconds(lifeSeconds) * 1000,
      expiresAtMs: askedAtMs + lifeSeconds * 1000,
    };
    await this.cache.set(credentials, token);
    this.security.emit('serviceToken', credentials.clientId, 'ok');
    return token;
  }

  private grant({ clientId, clientSecret }: ClientCredentials): Promise<AxiosResponse<TokenAnswer | null>> {
    const form = { grant_type: 'client_credentials', client_id: clientId, client_secret: clientSecret };
    return axios.post(
      keycloakUrls(this.security.settings.current.Keycloak).token,
      new URLSearchParams(form),
      {
        timeout: TIMEOUT_MS,
        maxRedirects: 0,
        proxy: false,
        validateStatus: null,
      },
    );
  }

  private credentials(): ClientCredentials {
    const { ClientId: clientId, ClientSecret: clientSecret } = this.client();
    if (!clientId || !clientSecret)
      throw new Error('Keycloak__ClientId or Keycloak__ClientSecret is not set');
    return { realm: this.security.settings.current.Keycloak.Realm, clientId, clientSecret };
  }
}
