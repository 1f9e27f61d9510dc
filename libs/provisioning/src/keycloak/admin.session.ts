import { type IncomingMessage, request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { text } from 'node:stream/consumers';

const TIMEOUT_MS = 30_000;

/** A person or a service account of the master realm. */
export type AdminLogin = {
  baseUrl: string;
  /** The PEM certificate of a private CA. */
  ca?: string | Buffer;
} & ({ username: string; password: string } | { clientId: string; clientSecret: string });

export interface Reply {
  status: number;
  body: string;
}

const formOf = (fields: Record<string, string>): string => new URLSearchParams(fields).toString();

/** Sends requests as the master realm's administrator, and signs in again when the token has expired. */
export class AdminSession {
  private token?: string;

  constructor(private readonly login: AdminLogin) {}

  async send(method: string, path: string, body?: unknown): Promise<Reply> {
    const attempt = (token: string): Promise<Reply> => {
      const headers = { authorization: `Bearer ${token}` };
      return body === undefined
        ? this.exchange(method, path, headers)
        : this.exchange(
            method,
            path,
            { ...headers, 'content-type': 'application/json' },
            JSON.stringify(body),
          );
    };
    const reply = this.token === undefined ? undefined : await attempt(this.token);
    if (reply && reply.status !== 401) return reply;
    this.token = await this.signIn();
    return attempt(this.token);
  }

  private async signIn(): Promise<string> {
    const { login } = this;
    const form =
      'password' in login
        ? `grant_type=password&client_id=admin-cli&${formOf({ username: login.username, password: login.password })}`
        : `grant_type=client_credentials&${formOf({ client_id: login.clientId, client_secret: login.clientSecret })}`;
    const { status, body } = await this.exchange(
      'POST',
      '/realms/master/protocol/openid-connect/token',
      { 'content-type': 'application/x-www-form-urlencoded' },
      form,
    );
    if (status !== 200)
      throw new Error(
        `${login.baseUrl} refused the administrator's login with ${status}: ${body.slice(0, 200)}`,
      );
    return (JSON.parse(body) as { access_token: string }).access_token;
  }

  /** An administrator's token has no rights in a realm that was made after it. */
  forgetToken(): void {
    this.token = undefined;
  }

  // Not fetch, which takes no CA.
  private async exchange(
    method: string,
    path: string,
    headers: Record<string, string>,
    body?: string,
  ): Promise<Reply> {
    const { baseUrl, ca } = this.login;
    const request = baseUrl.startsWith('https:') ? httpsRequest : httpRequest;
    // No pooled connections: the server may have been restarted since the last call.
    const options = { method, headers, ca, agent: false, signal: AbortSignal.timeout(TIMEOUT_MS) };
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request(baseUrl.replace(/\/$/, '') + path, options, resolve)
        .on('error', ({ message }) =>
          reject(new Error(`Keycloak cannot be reached at ${baseUrl}: ${message}`)),
        )
        .end(body);
    });
    return { status: response.statusCode ?? 0, body: await text(response) };
  }
}
