import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { keptFor } from '@app/platform';
import { Security } from '@app/security';
import type { EventsSettings } from '../events.settings';

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const RELOAD_AT_MOST_EVERY_MS = 10_000;

/** Each webhook has a key of its own, so a sealed secret is of no use in another's row. */
function keyOf(setting: string, webhookId: string): Buffer {
  return Buffer.from(hkdfSync('sha256', setting, '', `webhook secret ${webhookId}`, 32));
}

function openWith(setting: string | undefined, webhookId: string, sealed: string): Buffer | undefined {
  if (setting === undefined) return undefined;
  const bytes = Buffer.from(sealed, 'base64');
  try {
    const decipher = createDecipheriv(CIPHER, keyOf(setting, webhookId), bytes.subarray(0, NONCE_BYTES), {
      authTagLength: TAG_BYTES,
    });
    decipher.setAuthTag(bytes.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]);
  } catch {
    return undefined;
  }
}

/** Keeps webhooks' secrets encrypted with `EncryptionKey`, as base64 of the nonce, the ciphertext and the tag. */
@Injectable()
export class SecretBox {
  private readonly reloadKeys = keptFor(RELOAD_AT_MOST_EVERY_MS, () => this.security.settings.reload());

  constructor(
    private readonly config: ConfigService<EventsSettings, true>,
    private readonly security: Security,
  ) {}

  /** A new secret, as its owner is shown it and as it is stored. */
  create(webhookId: string): { shown: string; sealed: string } {
    const secret = randomBytes(32);
    return { shown: `whsec_${secret.toString('base64')}`, sealed: this.seal(webhookId, secret) };
  }

  async open(webhookId: string, sealed: string): Promise<Buffer | undefined> {
    const attempt = (): Buffer | undefined =>
      openWith(this.key, webhookId, sealed) ?? openWith(this.previousKey, webhookId, sealed);
    // Another replica may have a newer key from Vault, and have sealed with it.
    return attempt() ?? this.reloadKeys().then(attempt);
  }

  get isRotating(): boolean {
    return this.previousKey !== undefined && this.previousKey !== this.key;
  }

  /** What the previous key sealed, under the present one. Anything else stays as it is. */
  reseal(webhookId: string, sealed: string): string {
    const secret = openWith(this.previousKey, webhookId, sealed);
    return secret ? this.seal(webhookId, secret) : sealed;
  }

  private seal(webhookId: string, secret: Buffer): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, keyOf(this.key, webhookId), nonce);
    return Buffer.concat([nonce, cipher.update(secret), cipher.final(), cipher.getAuthTag()]).toString(
      'base64',
    );
  }

  private get key(): string {
    return this.config.get('EncryptionKey', { infer: true });
  }

  private get previousKey(): string | undefined {
    return this.config.get('PreviousEncryptionKey', { infer: true });
  }
}
