import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { Security } from '@app/security';
import type { EventsSettings } from '../events.settings';
import type { Attempt, WebhookRow } from '../events.tables';
import { SecretBox } from '../webhooks/secret.box';
import { mayConnectTo, targetFault, type TargetPolicy } from '../webhooks/target.rules';
import { checkedLookup, ForbiddenTarget } from './checked.lookup';
import { isSuccess, readRetryAfter, type Result, signedHeaders } from './delivery.rules';
import { dropBody, ReceiverClient } from './receiver.client';

/** For the whole exchange. It is less than the gateway gives an admin's test. */
export const ANSWER_WITHIN_MS = 10_000;

export type Send = (event: { id: string }) => Promise<Result>;

@Injectable()
export class DeliverySender {
  private readonly client = new ReceiverClient(
    checkedLookup((address) => mayConnectTo(address, this.policy.allowed)),
  );

  constructor(
    private readonly config: ConfigService<EventsSettings, true>,
    private readonly security: Security,
    private readonly box: SecretBox,
  ) {}

  get policy(): TargetPolicy {
    const allowed = this.config.get('Webhooks', { infer: true }).AllowedNetworks;
    return { isProduction: this.security.settings.isProduction, allowed };
  }

  /** A function that makes one try, and never rejects. */
  async to({ id, url, secret, oldSecret, oldSecretExpiresAt }: WebhookRow): Promise<Send> {
    // The settings may have changed since it was stored, and a socket looks up no address that is written out.
    if (targetFault(new URL(url), this.policy)) return unsent('forbidden_target');
    const present = await this.box.open(id, secret);
    if (!present) return unsent('secret_unreadable');
    const signsToo = oldSecret !== null && Number(oldSecretExpiresAt) > Date.now();
    const old = signsToo ? await this.box.open(id, oldSecret) : undefined;
    return (event) => this.post(url, event, old ? [present, old] : [present]);
  }

  close(): void {
    this.client.close();
  }

  private async post(url: string, event: { id: string }, secrets: Buffer[]): Promise<Result> {
    const time = new Date();
    const startMs = performance.now();
    const ended = (status: Attempt['status'], error: Attempt['error']): Attempt => ({
      time: time.toISOString(),
      status,
      error,
      durationMs: Math.round(performance.now() - startMs),
    });
    const body = JSON.stringify(event);
    const headers = {
      'content-type': 'application/json',
      'user-agent': 'wallet-framework',
      ...signedHeaders(event.id, body, secrets, time.getTime()),
    };
    const signal = AbortSignal.timeout(ANSWER_WITHIN_MS);
    try {
      const answer = await this.client.post(new URL(url), headers, body, signal);
      const attempt = ended(answer.statusCode ?? null, null);
      await dropBody(answer);
      if (isSuccess(attempt)) return { attempt };
      return { attempt, pauseSeconds: readRetryAfter(answer.headers['retry-after'], Date.now()) };
    } catch (error) {
      return { attempt: ended(null, signal.aborted ? 'timed_out' : kindOf(error as NodeJS.ErrnoException)) };
    }
  }
}

function unsent(error: Attempt['error']): Send {
  return () =>
    Promise.resolve({ attempt: { time: new Date().toISOString(), status: null, error, durationMs: 0 } });
}

/** Only a kind is kept, since a message could repeat what the other side sent. */
function kindOf(error: NodeJS.ErrnoException): Attempt['error'] {
  if (error instanceof ForbiddenTarget) return 'forbidden_target';
  if (error.syscall === 'getaddrinfo') return 'unknown_host';
  if (/TIMEOUT|TIMEDOUT/.test(String(error.code))) return 'timed_out';
  return /CERT|SSL|TLS|SIGNATURE/.test(String(error.code)) ? 'tls_failed' : 'connection_failed';
}
