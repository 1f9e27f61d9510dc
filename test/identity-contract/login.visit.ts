import { createHash, randomBytes } from 'node:crypto';
import { formActionOf } from '../harness/web.login';
import { ISSUER, PASSWORD, PUBLIC_URL } from './identity.harness';

/** One browser on the login pages, and the client that sent it there. By default that is Swagger UI. */
export class LoginVisit {
  private readonly cookies = new Map<string, string>();
  private readonly verifier = randomBytes(32).toString('base64url');

  constructor(
    private readonly identity,
    private readonly clientId = 'wallet-client',
    private readonly redirectUri = `${PUBLIC_URL}/docs/oauth2-redirect.html`,
  ) {}

  /** Goes on until the server shows a page or sends the browser back to the client. */
  async visit(url: string, form?: Record<string, string>) {
    const response = await fetch(new URL(url, ISSUER).href.replace(ISSUER, this.identity.realmUrl()), {
      redirect: 'manual',
      headers: { cookie: [...this.cookies.values()].join('; ') },
      ...(form && { method: 'POST', body: new URLSearchParams(form) }),
    });
    for (const cookie of response.headers.getSetCookie())
      this.cookies.set(cookie.split('=')[0], cookie.split(';')[0]);
    const location = response.headers.get('location');
    const html = await response.text();
    if (location?.startsWith(ISSUER)) return this.visit(location);
    return {
      status: response.status,
      html,
      returned: location && Object.fromEntries(new URL(location).searchParams),
      submit: (fields) => this.visit(formActionOf(html), fields),
    };
  }

  /** An empty parameter is left out. */
  open(parameters: Record<string, string> = {}, page = 'auth') {
    const query = Object.entries({
      client_id: this.clientId,
      redirect_uri: this.redirectUri,
      response_type: 'code',
      code_challenge: createHash('sha256').update(this.verifier).digest('base64url'),
      code_challenge_method: 'S256',
      ...parameters,
    }).filter(([, value]) => value);
    return this.visit(`${ISSUER}/protocol/openid-connect/${page}?${new URLSearchParams(query)}`);
  }

  /** What the client is told at its redirect address. */
  async signIn(username: string, parameters = {}) {
    return (await (await this.open(parameters)).submit({ username, password: PASSWORD })).returned;
  }

  redemptionOf(code: string) {
    return {
      grant_type: 'authorization_code',
      code,
      redirect_uri: this.redirectUri,
      code_verifier: this.verifier,
    };
  }

  redeem(code: string, more = {}) {
    return this.post('token', { ...this.redemptionOf(code), ...more });
  }

  /** As the client, with its secret if it has one. */
  async post(endpoint: string, form: object) {
    const { clientId: client_id, identity } = this;
    const secret = client_id !== 'wallet-client' && {
      client_secret: await identity.admin().clientSecret(client_id),
    };
    return identity.post(endpoint, { client_id, ...secret, ...form });
  }
}
