import { WEB_APPS } from '@app/provisioning';
import { ISSUER, PASSWORD, PUBLIC_URL } from './identity.harness';
import { LoginVisit } from './login.visit';

const STAFF_ROLES = ['wf-admin', 'wf-officer', 'wf-support'];
const INVALID_GRANT = { status: 400, body: { error: 'invalid_grant' } };

export function describeCodeFlow(identity) {
  const visitOf = (app = 'app') => new LoginVisit(identity, `${app}-client`, `${PUBLIC_URL}/${app}/callback`);

  async function signIn(app, roles = ['wf-customer']) {
    const person = await identity.person(roles);
    const visit = visitOf(app);
    const { code } = await visit.signIn(person.email, { scope: 'openid', nonce: 'the nonce' });
    return { ...person, visit, code };
  }

  describe('the code flow', () => {
    it('is named in discovery', async () => {
      expect((await identity.get('/.well-known/openid-configuration')).body).toMatchObject({
        authorization_endpoint: `${ISSUER}/protocol/openid-connect/auth`,
        response_types_supported: expect.arrayContaining(['code']),
        code_challenge_methods_supported: expect.arrayContaining(['S256']),
        authorization_response_iss_parameter_supported: true,
      });
    });

    it("signs a person in to Swagger UI's client, which has no secret", async () => {
      const { id, email } = await identity.person();
      const visit = new LoginVisit(identity);
      const { body } = await visit.redeem((await visit.signIn(email)).code);

      expect(await identity.claimsOf(body.access_token)).toMatchObject({ sub: id, aud: 'wallet-api' });
    });

    it('returns the state and the issuer, and puts the nonce into the ID token', async () => {
      const { id, email } = await identity.person(['wf-customer']);
      const visit = visitOf();
      const returned = await visit.signIn(email, {
        scope: 'openid',
        state: 'a b&c',
        nonce: 'n',
        prompt: 'login',
      });
      const { body } = await visit.redeem(returned.code);

      expect(returned).toMatchObject({ state: 'a b&c', iss: ISSUER });
      expect(await identity.claimsOf(body.id_token)).toMatchObject({
        sub: id,
        aud: 'app-client',
        nonce: 'n',
        email,
        name: 'Ada Byron',
        auth_time: expect.any(Number),
      });
    });

    it.each([
      ['app', ['wf-customer']],
      ['console', STAFF_ROLES],
    ])("gives the %s's tokens only the roles %j, also after a refresh", async (app, roles) => {
      const { visit, code } = await signIn(app, [...STAFF_ROLES, 'wf-customer']);
      const first = (await visit.redeem(code)).body;
      const second = (await visit.post('token', { grant_type: 'refresh_token', ...refreshOf(first) })).body;

      for (const { access_token } of [first, second]) {
        const claims = await identity.claimsOf(access_token);
        expect(claims).toMatchObject({ aud: 'wallet-api', azp: `${app}-client` });
        expect(claims.realm_access.roles.sort()).toEqual(roles);
      }
    });

    it('gives a customer no role in the console', async () => {
      const { visit, code } = await signIn('console');

      expect(
        (await identity.claimsOf((await visit.redeem(code)).body.access_token)).realm_access,
      ).toBeUndefined();
    });

    it('shows the hinted email as text, and tells a wrong password on the page', async () => {
      const { email } = await identity.person();
      expect((await visitOf().open({ login_hint: '"><b>' })).html).not.toContain('"><b>');
      const page = await visitOf().open({ login_hint: email });
      const again = await page.submit({ username: email, password: 'a wrong password' });

      expect(page.html).toContain(`value="${email}"`);
      expect(again).toMatchObject({
        status: 200,
        html: expect.stringContaining('Invalid username or password.'),
      });
      expect((await again.submit({ username: email, password: PASSWORD })).returned.code).toBeDefined();
    });

    it.each([
      ['no PKCE', { code_challenge: '', code_challenge_method: '' }, 'invalid_request'],
      ['PKCE without S256', { code_challenge_method: 'plain' }, 'invalid_request'],
      ['an offline token', { scope: 'openid offline_access' }, 'invalid_scope'],
      ['a silent sign-in of a stranger', { prompt: 'none' }, 'login_required'],
    ])('refuses a request for %s', async (_, parameters, error) => {
      for (const visit of [visitOf('app'), visitOf('console'), new LoginVisit(identity)])
        expect((await visit.open(parameters)).returned.error).toBe(error);
    });

    it.each([
      { redirect_uri: `${PUBLIC_URL}/console/callback` },
      { redirect_uri: `${PUBLIC_URL}/app/callback/more` },
      { client_id: 'unknown' },
      { client_id: 'fraud-client' },
    ])('sends the browser nowhere for %j', async (parameters) => {
      expect(await visitOf().open(parameters)).toMatchObject({ status: 400, returned: null });
    });

    it('takes a code once', async () => {
      const { visit, code } = await signIn('app');

      expect((await visit.redeem(code)).status).toBe(200);
      expect(await visit.redeem(code)).toMatchObject(INVALID_GRANT);
    });

    it.each([{ code_verifier: 'x'.repeat(43) }, { redirect_uri: `${PUBLIC_URL}/console/callback` }])(
      'takes no code with %j',
      async (other) => {
        const { visit, code } = await signIn('app');

        expect(await visit.redeem(code, other)).toMatchObject(INVALID_GRANT);
      },
    );

    it("takes no code from another client, or without its client's secret", async () => {
      const { visit, code } = await signIn('app');
      const client_secret = await identity.admin().clientSecret('console-client');

      expect((await visit.redeem(code, { client_secret })).status).toBe(401);
      expect(await visit.redeem(code, { client_id: 'console-client', client_secret })).toMatchObject(
        INVALID_GRANT,
      );
    });

    it('takes the secret by HTTP Basic too', async () => {
      const { visit, code } = await signIn('app');
      const send = (secret) =>
        identity.post('token', visit.redemptionOf(code), {
          authorization: `Basic ${btoa(`app-client:${secret}`)}`,
        });

      expect((await send('wrong')).status).toBe(401);
      expect((await send(await identity.admin().clientSecret('app-client'))).status).toBe(200);
    });

    it.each(['console', 'app'])("is the only way in for the %s's client", async (app) => {
      const { email: username } = await identity.person();
      for (const form of [
        { grant_type: 'password', username, password: PASSWORD },
        { grant_type: 'client_credentials' },
      ])
        expect((await visitOf(app).post('token', form)).body.error).toBe('unauthorized_client');
    });

    it('ends a session at its logout, and tells the back channel', async () => {
      const { id, visit, code } = await signIn('console', ['wf-support']);
      const tokens = (await visit.redeem(code)).body;

      expect((await visit.post('logout', refreshOf(tokens))).status).toBe(204);
      expect(await visit.post('token', { grant_type: 'refresh_token', ...refreshOf(tokens) })).toMatchObject(
        INVALID_GRANT,
      );
      expect(await identity.logoutsOf(id)).toMatchObject([
        { aud: 'console-client', sid: tokens.session_state },
      ]);
    });

    it('sends browsers back to a further origin, once the client has been told of it', async () => {
      const origin = 'http://console.localhost:5999';
      const visit = new LoginVisit(identity, 'console-client', `${origin}/console/callback`);
      expect((await visit.open()).status).toBe(400);

      await identity.admin().ensureWebClient(WEB_APPS[0], origin, 'unused');

      expect([(await visit.open()).status, (await visitOf('console').open()).status]).toEqual([200, 200]);
    });
  });
}

const refreshOf = ({ refresh_token }) => ({ refresh_token });
