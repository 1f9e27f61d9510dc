import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { keptFor } from '@app/platform';
import { seal, Security, unseal } from '@app/security';
import type { EventsSettings } from '../events.settings';

const RELOAD_AT_MOST_EVERY_MS = 10_000;

/** Each webhook has a key of its own, so a sealed secret is of no use in another's row. */
const purposeOf = (webhookId: string): string => `webhook secret ${webhookId}`;

function openWith(setting: string | undefined, webhookId: string, sealed: string): Buffer | undefined {
  return setting === undefined ? undefined : unseal(setting, purposeOf(webhookId), sealed);
}

/** Keeps webhooks' secrets encrypted with `EncryptionKey`. */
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
    return seal(this.key, purposeOf(webhookId), secret);
  }

  private get key(): string {
    return this.config.get('EncryptionKey', { infer: true });
  }

  private get previousKey(): string | undefined {
    return this.config.get('PreviousEncryptionKey', { infer: true });
  }
}
