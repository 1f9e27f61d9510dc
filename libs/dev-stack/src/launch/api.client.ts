import type { Agent } from 'undici';
import { messageOf } from '@app/security';

const TIMEOUT_MS = 30_000;

export interface Answer<Body> {
  status: number;
  headers: Record<string, string | string[] | undefined>;
  body: Body & { code?: string; detail?: string; error_description?: string };
}

export interface Call {
  token?: string;
  /** Sent as JSON, as a form if it is `URLSearchParams`, or as it is if a `Buffer`. With a body the call is a POST, unless `method` says otherwise. */
  body?: object;
  method?: 'PATCH' | 'PUT';
  headers?: Record<string, string>;
}

/** The little that seeding and the demo need of an HTTP client. */
export class ApiClient {
  private dispatcher?: Agent;

  /** `ca` is the certificate of a private authority to trust. */
  constructor(private readonly ca?: string) {}

  async call<Body>(url: string, { token, body, method, headers }: Call = {}): Promise<Answer<Body>> {
    // Loaded here, since it is slow to load, and most processes in development never seed.
    const { Agent, request } = await import('undici');
    this.dispatcher ??= new Agent({
      connect: { ca: this.ca },
      headersTimeout: TIMEOUT_MS,
      bodyTimeout: TIMEOUT_MS,
    });
    const isForm = body instanceof URLSearchParams;
    const answer = await request(url, {
      dispatcher: this.dispatcher,
      method: method ?? (body ? 'POST' : 'GET'),
      body: body instanceof Buffer ? body : isForm ? body.toString() : body && JSON.stringify(body),
      headers: {
        ...(body && { 'content-type': isForm ? 'application/x-www-form-urlencoded' : 'application/json' }),
        ...(token && { authorization: `Bearer ${token}` }),
        ...headers,
      },
    }).catch((error: unknown) => {
      throw new Error(
        `Nothing answers at ${new URL(url).origin} (${messageOf(error)}). Is the product running?`,
      );
    });
    const json = (await answer.body.json().catch(() => ({}))) as Answer<Body>['body'];
    return { status: answer.statusCode, headers: answer.headers, body: json };
  }
}

/** The body of an answer that has one of `statuses`. */
export function expectStatus<Body>(
  what: string,
  { status, body }: Answer<Body>,
  ...statuses: number[]
): Answer<Body>['body'] {
  if (statuses.includes(status)) return body;
  throw new Error(
    `${what} answered ${status}: ${body.detail ?? body.error_description ?? 'no reason given'}`,
  );
}
