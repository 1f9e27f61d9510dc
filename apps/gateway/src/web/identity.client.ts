import { Injectable } from '@nestjs/common';
import type * as OpenId from 'openid-client' with { 'resolution-mode': 'import' };
import { keptFor, Unavailable } from '@app/platform';
import { isHttps, keycloakUrls, messageOf, SettingsStore } from '@app/security';
import { UpstreamAgent } from '../routing/upstream.agent';
import { type WebApp, webAppOf } from './web.settings';

/** One request to Keycloak. A refresh makes two at most. */
export const IDENTITY_TIMEOUT_MS = 5_000;
const DISCOVERY_KEPT_MS = 1_000;
/** A token is renewed this long before it expires, or after four fifths of its life if that is later. */
const RENEW_BEFORE_MS = 30_000;
/** From the last of Keycloak's pages, which sets `auth_time`, to the callback. */
const RETURN_WITHIN_SECONDS = 20;
/** Keycloak's own default, for a provider that does not say. */
const USUAL_REFRESH_SECONDS = 1_800;

export interface Tokens {
  accessToken: string;
  refreshToken: string;
  renewAtMs: number;
  /** When the refresh token expires. */
  endsAtMs: number;
}

/** What ties the answer of the login page to the browser that asked. */
export interface Challenge {
  state: string;
  nonce: string;
  verifier: string;
}

interface Discovery {
  issuer: string;
  check_session_iframe?: string;
}

/** Keycloak has answered, and the answer is no. */
export class SignInRefused extends Error {}

/** The gateway as an OpenID Connect client. The library is an ES module, and is loaded when someone first signs in. */
@Injectable()
export class IdentityClient {
  private discovery?: Discovery;

  constructor(
    private readonly settings: SettingsStore,
    private readonly agent: UpstreamAgent,
  ) {}

  /** Whether the provider has sessions in the browser, and so pages to change a password on. The stand-in has none. */
  async hasAccountPages(): Promise<boolean> {
    return (this.discovery ?? (await this.discover()))?.check_session_iframe !== undefined;
  }

  async loginPageUrl(
    app: WebApp,
    { state, nonce, verifier }: Challenge,
    more: Record<string, string>,
  ): Promise<string> {
    const client = await import('openid-client');
    // Read again, so that nobody is sent to a login page that is down, or has moved.
    if (!(await this.discover())) throw new Unavailable({ cause: 'identity: no discovery document' });
    return client.buildAuthorizationUrl(await this.configurationOf(app), {
      ...more,
      redirect_uri: callbackOf(app),
      scope: 'openid',
      // Keycloak's own session outlives an idle one of ours, and may lack a second factor that was set up since.
      prompt: 'login',
      state,
      nonce,
      code_challenge: await client.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
    }).href;
  }

  async redeem(app: WebApp, query: string, challenge: Challenge): Promise<Tokens> {
    const answer = await this.ask(app, (client, configuration) =>
      client.authorizationCodeGrant(configuration, new URL(`${callbackOf(app)}?${query}`), {
        expectedState: challenge.state,
        expectedNonce: challenge.nonce,
        pkceCodeVerifier: challenge.verifier,
      }),
    );
    // Someone at an unattended browser can take `prompt=login` out of the address, and so skip the password. The time
    // of the sign-in shows that. It is compared with the token's own time, since both come from Keycloak's clock.
    const { iat = Infinity, auth_time: signedInAt = 0 } = answer.claims() ?? {};
    if (iat - signedInAt > RETURN_WITHIN_SECONDS)
      throw new SignInRefused('the login page did not ask for a password');
    return toTokens(answer);
  }

  async refresh(app: WebApp, refreshToken: string): Promise<Tokens> {
    return toTokens(
      await this.ask(app, (client, configuration) => client.refreshTokenGrant(configuration, refreshToken)),
    );
  }

  /** Ends the session at Keycloak, which tells every replica. */
  logOut(app: WebApp, refreshToken: string): Promise<void> {
    const { origin, pathname: path } = new URL(keycloakUrls(this.settings.current.Keycloak).logout);
    return this.withLatestSecret(app, async ({ clientId, clientSecret }) => {
      const form = { client_id: clientId, client_secret: clientSecret, refresh_token: refreshToken };
      const { statusCode: status, body } = await this.agent.dispatcher.request({
        origin,
        path,
        method: 'POST',
        headers: { 'content-type': 'application/x-www-form-urlencoded' },
        body: new URLSearchParams(form).toString(),
        signal: AbortSignal.timeout(IDENTITY_TIMEOUT_MS),
      });
      await body.dump();
      // 400 is a session that has ended already.
      if (status !== 204 && status !== 400)
        throw Object.assign(new Error(`Keycloak answered ${status}`), { status });
    });
  }

  /** A 401 refuses our own secret, and Vault may have a newer one. */
  private withLatestSecret<Answer>(app: WebApp, request: (app: WebApp) => Promise<Answer>): Promise<Answer> {
    return request(app).catch(async (error: unknown) => {
      if ((error as { status?: number }).status !== 401) throw error;
      await this.settings.reload();
      return request(webAppOf(this.settings, app.name) ?? app);
    });
  }

  /** Throws `SignInRefused` for a no, and `Unavailable` when there is no verdict on the person. */
  private async ask<Answer>(
    app: WebApp,
    request: (client: typeof OpenId, configuration: OpenId.Configuration) => Promise<Answer>,
  ): Promise<Answer> {
    const client = await import('openid-client');
    try {
      return await this.withLatestSecret(app, async (latest) =>
        request(client, await this.configurationOf(latest)),
      );
    } catch (error) {
      const { error: code, cause } = error as { error?: string; cause?: unknown };
      const reason = code ?? messageOf(cause instanceof Error ? cause : error);
      if (code === 'invalid_grant' || error instanceof client.AuthorizationResponseError)
        throw new SignInRefused(reason);
      throw new Unavailable({ cause: `identity: ${reason}` });
    }
  }

  /** Only the issuer is taken from discovery: it names the public address, which this process may not reach. */
  private async configurationOf({ clientId, clientSecret }: WebApp): Promise<OpenId.Configuration> {
    const client = await import('openid-client');
    const { Keycloak } = this.settings.current;
    const issuer = Keycloak.Issuer ?? (this.discovery ?? (await this.discover()))?.issuer;
    if (!issuer) throw new Error('no discovery document');
    const server = {
      issuer,
      authorization_endpoint: `${issuer}/protocol/openid-connect/auth`,
      token_endpoint: keycloakUrls(Keycloak).token,
    };
    const configuration = new client.Configuration(server, clientId, clientSecret);
    configuration.timeout = IDENTITY_TIMEOUT_MS / 1000;
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- Marked only to stand out. Development has no HTTPS.
    if (!isHttps(issuer) || !isHttps(Keycloak.BaseUrl)) client.allowInsecureRequests(configuration);
    return configuration;
  }

  private readonly discover = keptFor(DISCOVERY_KEPT_MS, async (): Promise<Discovery | undefined> => {
    const { discovery: url } = keycloakUrls(this.settings.current.Keycloak);
    const found = await this.agent.read<Discovery>(url, IDENTITY_TIMEOUT_MS);
    this.discovery = found ?? this.discovery;
    return found;
  });
}

const callbackOf = ({ origin, name }: WebApp): string => `${origin}/${name}/callback`;

function toTokens(answer: OpenId.TokenEndpointResponse): Tokens {
  const { access_token: accessToken, refresh_token: refreshToken, expires_in: seconds = 0 } = answer;
  if (!refreshToken) throw new Unavailable({ cause: 'identity: the client is given no refresh tokens' });
  const lifeMs = seconds * 1000;
  return {
    accessToken,
    refreshToken,
    renewAtMs: Date.now() + lifeMs - Math.min(RENEW_BEFORE_MS, lifeMs / 5),
    endsAtMs: Date.now() + (Number(answer.refresh_expires_in) || USUAL_REFRESH_SECONDS) * 1000,
  };
}
