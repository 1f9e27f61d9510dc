import type { OnApplicationShutdown } from '@nestjs/common';
import { Agent } from 'undici';
import { BadGateway, DomainError, GatewayTimeout } from '@app/platform';
import { messageOf } from '@app/security';

const CONNECT_WITHIN_MS = 3_000;
/** Shorter than the services' own, so that they never close a connection just as it is reused. */
const KEEP_ALIVE_MS = 30_000;

/** The connections to services and Keycloak. Their number is bounded by `Http__MaxInFlight`. */
export class UpstreamAgent implements OnApplicationShutdown {
  readonly dispatcher: Agent;

  constructor(timeoutMs: number) {
    this.dispatcher = new Agent({
      connect: { timeout: CONNECT_WITHIN_MS },
      headersTimeout: timeoutMs,
      bodyTimeout: timeoutMs,
      keepAliveMaxTimeout: KEEP_ALIVE_MS,
    });
  }

  /** The JSON that a service gives for a GET, or nothing if it gives anything but 200 in time. */
  async read<Body>(url: string, withinMs: number): Promise<Body | undefined> {
    const { origin, pathname: path } = new URL(url);
    try {
      const signal = AbortSignal.timeout(withinMs);
      const { statusCode, body } = await this.dispatcher.request({ origin, path, method: 'GET', signal });
      const json = (await body.json()) as Body;
      return statusCode === 200 ? json : undefined;
    } catch {
      return undefined;
    }
  }

  onApplicationShutdown(): Promise<void> {
    return this.dispatcher.destroy();
  }
}

export function toUpstreamError(target: string, error: unknown): DomainError {
  if (error instanceof DomainError) return error;
  const { code } = error as { code?: string };
  const isSlow = code === 'UND_ERR_HEADERS_TIMEOUT' || code === 'UND_ERR_BODY_TIMEOUT';
  const detail = `The ${target} service ${isSlow ? 'answered too slowly' : 'did not answer'}. The outcome is unknown.`;
  return new (isSlow ? GatewayTimeout : BadGateway)({ detail, cause: `${target}: ${messageOf(error)}` });
}
