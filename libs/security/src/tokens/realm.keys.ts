import { createPublicKey, type KeyObject } from 'node:crypto';
import { Logger } from '@nestjs/common';
import axios from 'axios';
import { JwksClient, JwksError, type SigningKey } from 'jwks-rsa';
import { CoolDown } from '../cool-down';
import { messageOf } from '../error.message';
import { IdentityUnavailable, InvalidToken } from '../security.errors';
import { type KeycloakSettings, keycloakUrls } from '../settings/security.settings';
import { singleFlight } from '../single-flight';

const TIMEOUT_MS = 3_000;
/** So a key that Keycloak has removed stops working within a minute. */
const REFRESH_EVERY_MS = 50_000;
/** However many unknown key ids arrive, they cost Keycloak one request in this time. */
const UNKNOWN_KEY_COOL_DOWN_MS = 5_000;
const NO_KEYS_COOL_DOWN_MS = 500;

/** The realm's issuer and its whole set of signing keys, parsed once and kept while Keycloak is down. */
export class RealmKeys {
  private readonly logger = new Logger(RealmKeys.name);
  private readonly jwks: JwksClient;
  private readonly timer = setInterval(() => void this.refresh(), REFRESH_EVERY_MS).unref();
  private keys = new Map<string, KeyObject>();
  private issuer?: string;
  private demanded = Promise.resolve();
  private readonly afterDemand = new CoolDown();

  constructor(private readonly settings: KeycloakSettings) {
    this.jwks = new JwksClient({ jwksUri: keycloakUrls(settings).keys, cache: false, fetcher: getKeySet });
  }

  /** The key that a token's header names. */
  async keyOf(token: string): Promise<{ keyId: string; key: KeyObject }> {
    const keyId = keyIdOf(token);
    if (!this.keys.has(keyId)) await this.refreshOnDemand();
    const key = this.keys.get(keyId);
    if (key) return { keyId, key };
    throw this.keys.size > 0 ? new InvalidToken('unknown_key') : new IdentityUnavailable('no_signing_keys');
  }

  isCurrent(keyId: string, key: KeyObject): boolean {
    return this.keys.get(keyId) === key;
  }

  async isReady(): Promise<boolean> {
    if (this.keys.size === 0) await this.refreshOnDemand();
    return this.keys.size > 0;
  }

  checkIssuer(issuer: unknown): void {
    if (issuer !== undefined && issuer === this.issuer) return;
    this.logger.warn(
      `A token's issuer is ${JSON.stringify(issuer)} where ${JSON.stringify(this.issuer)} is expected ` +
        '(see Keycloak__Issuer)',
    );
    throw new InvalidToken('wrong_issuer');
  }

  readonly refresh = singleFlight(async (): Promise<void> => {
    try {
      const [issuer, published] = await Promise.all([this.fetchIssuer(), this.fetchKeys()]);
      const keys = new Map<string, KeyObject>();
      for (const each of published) {
        const key = createPublicKey(each.getPublicKey());
        const known = this.keys.get(each.kid);
        // An unchanged key keeps its object, and so the tokens that were verified with it stay remembered.
        keys.set(each.kid, known?.equals(key) && issuer === this.issuer ? known : key);
      }
      this.issuer = issuer;
      this.keys = keys;
    } catch (error) {
      this.logger.warn(`Signing keys cannot be read from ${this.settings.BaseUrl}: ${messageOf(error)}`);
    }
  });

  close(): void {
    clearInterval(this.timer);
  }

  private refreshOnDemand(): Promise<void> {
    if (this.afterDemand.isOver) {
      this.afterDemand.start(this.keys.size > 0 ? UNKNOWN_KEY_COOL_DOWN_MS : NO_KEYS_COOL_DOWN_MS);
      this.demanded = this.refresh();
    }
    return this.demanded;
  }

  /** jwks-rsa takes a set with no signing key for an error, but it is the realm's word that the old ones are gone. */
  private fetchKeys(): Promise<SigningKey[]> {
    return this.jwks.getSigningKeys().catch((error: unknown) => {
      if (!(error instanceof JwksError)) throw error;
      this.logger.warn(`${this.settings.BaseUrl} publishes no signing key`);
      return [];
    });
  }

  private async fetchIssuer(): Promise<string> {
    const issuer = this.settings.Issuer ?? (await getJson(keycloakUrls(this.settings).discovery)).issuer;
    if (typeof issuer !== 'string' || issuer === '') throw new Error('discovery names no issuer');
    return issuer;
  }
}

async function getKeySet(url: string): Promise<{ keys: unknown }> {
  const { keys } = await getJson(url);
  if (!Array.isArray(keys)) throw new Error('the answer is not a key set');
  return { keys };
}

async function getJson(url: string): Promise<Record<string, unknown>> {
  const options = { timeout: TIMEOUT_MS, maxRedirects: 0, proxy: false } as const;
  return (await axios.get<Record<string, unknown>>(url, options)).data;
}

function keyIdOf(token: string): string {
  try {
    const header = Buffer.from(token.slice(0, Math.max(token.indexOf('.'), 0)), 'base64url');
    const { kid } = JSON.parse(header.toString()) as { kid?: unknown };
    if (typeof kid === 'string') return kid;
  } catch {
    // Refused below, like a header that names no key.
  }
  throw new InvalidToken('malformed_token');
}
