import { createHash, randomBytes } from 'node:crypto';
import { startKeycloak } from '@app/dev-stack';
import { describeIdentityContract } from './identity.contract';
import { ISSUER, newEmail, PASSWORD, PUBLIC_URL } from './identity.harness';

const REDIRECT_URI = `${PUBLIC_URL}/docs/oauth2-redirect.html`;

describe('Keycloak', () => {
  const identity = describeIdentityContract(startKeycloak);

  describe('the login pages', () => {
    const verifier = randomBytes(32).toString('base64url');
    const pkce = {
      code_challenge: createHash('sha256').update(verifier).digest('base64url'),
      code_challenge_method: 'S256',
    };
    let cookies;

    beforeEach(() => {
      cookies = new Map();
    });

    /** Acts as a browser until Keycloak shows a page or sends it back to the client. */
    async function visit(url, form?) {
      const response = await fetch(url.replace(ISSUER, identity.realmUrl()), {
        redirect: 'manual',
        headers: { cookie: [...cookies.values()].join('; ') },
        ...(form && { method: 'POST', body: new URLSearchParams(form) }),
      });
      for (const cookie of response.headers.getSetCookie())
        cookies.set(cookie.split('=')[0], cookie.split(';')[0]);
      const location = response.headers.get('location');
      const html = await response.text();
      if (location?.startsWith(ISSUER)) return visit(location);
      return {
        status: response.status,
        html,
        returned: location && Object.fromEntries(new URL(location).searchParams),
        submit: (fields) =>
          visit(/<form[^>]* action="([^"]+)"/.exec(html)[1].replaceAll('&amp;', '&'), fields),
      };
    }

    function open(parameters, page = 'auth') {
      const client = { client_id: 'wallet-client', response_type: 'code', redirect_uri: REDIRECT_URI };
      return visit(
        `${ISSUER}/protocol/openid-connect/${page}?${new URLSearchParams({ ...client, ...parameters })}`,
      );
    }

    it('sign a person in by the code flow with PKCE', async () => {
      const { id, email } = await identity.person();
      const { returned } = await (await open(pkce)).submit({ username: email, password: PASSWORD });
      const { body } = await identity.token({
        grant_type: 'authorization_code',
        client_id: 'wallet-client',
        redirect_uri: REDIRECT_URI,
        code: returned.code,
        code_verifier: verifier,
      });
      expect(await identity.claimsOf(body.access_token)).toMatchObject({ sub: id, aud: 'wallet-api' });
    });

    it('refuse a flow without PKCE by S256, and any other redirect address', async () => {
      expect((await open({})).returned.error).toBe('invalid_request');
      expect((await open({ ...pkce, code_challenge_method: 'plain' })).returned.error).toBe(
        'invalid_request',
      );
      expect((await open({ ...pkce, redirect_uri: `${PUBLIC_URL}/docs/other.html` })).status).toBe(400);
    });

    it('give no offline token', async () => {
      expect((await open({ ...pkce, scope: 'offline_access' })).returned.error).toBe('invalid_scope');
    });

    it('offer no registration and no account console', async () => {
      expect(await open(pkce, 'registrations')).toMatchObject({
        status: 400,
        html: expect.stringContaining('Registration not allowed'),
      });
      expect((await visit(`${ISSUER}/account/`)).status).toBe(404);
    });

    it('let no one change their email', async () => {
      const { email } = await identity.person();
      const login = await open({ ...pkce, kc_action: 'UPDATE_PROFILE' });
      const profile = await login.submit({ username: email, password: PASSWORD });
      const wanted = newEmail();
      await profile.submit({ username: wanted, email: wanted, firstName: 'Ada', lastName: 'Byron' });

      expect((await identity.login(wanted)).status).toBe(400);
      expect(await identity.claimsOf((await identity.login(email)).body.access_token)).toMatchObject({
        email,
      });
    });
  });
});
