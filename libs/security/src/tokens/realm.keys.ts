import type { KeyObject } from 'node:crypto';
import { Logger } from '@nestjs/common';
import { CoolDown } from '../cool-down';
import { messageOf } from '../error.message';
import { IdentityUnavailable, InvalidToken } from '../security.errors';
import type { KeycloakSettings } from '../settings/security.settings';
import { singleFlight } from '../single-flight';
import { keycloakKeys, type KeySource } from './key.source';

/** So a key that Keycloak has removed stops working within a minute. */
const REFRESH_EVERY_MS = 50_000;
/** However many unknown key ids arrive, they cost Keycloak one request in this time. */
const UNKNOWN_KEY_COOL_DOWN_MS = 5_000;
const NO_KEYS_COOL_DOWN_MS = 500;

export interface SigningKey {
  keyId: string;
  key: KeyObject;
}

/** The realm's issuer and its whole set of signing keys, parsed once and kept while Keycloak is down. */
export class RealmKeys {
  private readonly logger = new Logger(RealmKeys.name);
  private readonly timer = setInterval(() => void this.refresh(), REFRESH_EVERY_MS).unref();
  private keys = new Map<string, KeyObject>();
  private issuer?: string;
  private demanded = Promise.resolve();
  private readonly afterDemand = new CoolDown();

  constructor(
    private readonly settings: KeycloakSettings,
    private readonly source: KeySource = keycloakKeys(settings),
  ) {}

  /** The key that a token's header names. */
  async keyOf(token: string): Promise<SigningKey> {
    const keyId = keyIdOf(token);
    if (!this.keys.has(keyId)) await this.refreshOnDemand();
    const key = this.keys.get(keyId);
    if (key) return { keyId, key };
    throw this.keys.size > 0 ? new InvalidToken('unknown_key') : new IdentityUnavailable('no_signing_keys');
  }

  /** The same without waiting: a key that is not held yet is fetched for the next token. */
  heldKeyOf(token: string): SigningKey | undefined {
    const keyId = keyIdOf(token);
    const key = this.keys.get(keyId);
    if (!key) void this.refreshOnDemand();
    return key && { keyId, key };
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
      const { issuer, keys } = await this.source();
      for (const [keyId, key] of keys) {
        const known = this.keys.get(keyId);
        // An unchanged key keeps its object, and so the tokens that were verified with it stay remembered.
        if (known?.equals(key) && issuer === this.issuer) keys.set(keyId, known);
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
