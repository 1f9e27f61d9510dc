import { about, DEFAULT_ROLES, newEmail, PASSWORD } from './identity.harness';

const WRONG_CREDENTIALS = {
  status: 400,
  body: { error: 'invalid_grant', error_description: 'Invalid user credentials' },
};

export function describeTokens(identity) {
  describe("a person's token", () => {
    it('lasts five minutes, and carries the roles, the session and no client_id', async () => {
      const { id, email } = await identity.person(['wf-officer']);
      const { body, headers } = await identity.login(email.toUpperCase());
      expect(body).toMatchObject({
        token_type: 'Bearer',
        expires_in: about(300),
        refresh_expires_in: about(1800),
      });
      expect(headers.get('cache-control')).toBe('no-store');

      const claims = await identity.claimsOf(body.access_token);
      expect(claims).toMatchObject({
        typ: 'Bearer',
        sub: id,
        aud: 'wallet-api',
        azp: 'wallet-client',
        sid: body.session_state,
        email,
        preferred_username: email,
        name: 'Ada Byron',
      });
      expect(claims.exp - claims.iat).toEqual(about(300));
      expect(claims.realm_access.roles.sort()).toEqual([...DEFAULT_ROLES, 'wf-officer']);
      expect(claims).not.toHaveProperty('client_id');
    });

    it('comes with an ID token only when that is asked for', async () => {
      const { email } = await identity.person();
      expect((await identity.login(email)).body).not.toHaveProperty('id_token');
      const { body } = await identity.login(email, PASSWORD, { scope: 'openid' });
      expect(await identity.claimsOf(body.id_token)).toMatchObject({ typ: 'ID', aud: 'wallet-client' });
    });

    it('is refused alike for a wrong password, an unknown name and a name with spaces around it', async () => {
      const { email } = await identity.person();
      expect(await identity.login(email, 'not the password')).toMatchObject(WRONG_CREDENTIALS);
      expect(await identity.login(newEmail())).toMatchObject(WRONG_CREDENTIALS);
      expect(await identity.login(` ${email} `)).toMatchObject(WRONG_CREDENTIALS);
    });

    it.each([
      [9, 200],
      [10, 400],
    ])('after %i wrong passwords, is answered with %i for the right one', async (failures, status) => {
      const { email } = await identity.person();
      for (let attempt = 0; attempt < failures; attempt++) await identity.login(email, 'not the password');
      expect((await identity.login(email)).status).toBe(status);
    });

    it('is never an offline token', async () => {
      const { email } = await identity.person();
      const answer = await identity.login(email, PASSWORD, { scope: 'offline_access' });
      expect(answer).toMatchObject({ status: 400, body: { error: 'invalid_scope' } });
    });

    it.each(['admin-cli', 'account', 'account-console', 'security-admin-console'])(
      'cannot be had from the built-in client %s',
      async (client_id) => {
        const { email } = await identity.person();
        const answer = await identity.login(email, PASSWORD, { client_id });
        expect(answer).toMatchObject({ status: 401, body: { error: 'invalid_client' } });
      },
    );

    it("cannot be had from a service's client", async () => {
      const { email } = await identity.person();
      const client = {
        client_id: 'fraud-client',
        client_secret: await identity.admin().clientSecret('fraud-client'),
      };
      const answer = await identity.login(email, PASSWORD, client);
      expect(answer).toMatchObject({ status: 400, body: { error: 'unauthorized_client' } });
    });
  });

  describe("a service's token", () => {
    it.each([
      ['customer-client', ['wallet-api', 'realm-management'], undefined],
      ['transaction-client', 'wallet-api', DEFAULT_ROLES],
      ['fraud-client', 'wallet-api', DEFAULT_ROLES],
      ['payments-client', 'wallet-api', DEFAULT_ROLES],
    ])('of %s carries client_id, and no session or wf- role', async (clientId, aud, roles) => {
      const { body } = await identity.serviceLogin(clientId);
      expect(body.expires_in).toEqual(about(300));
      expect(body).not.toHaveProperty('refresh_token');

      const claims = await identity.claimsOf(body.access_token);
      expect(claims).toMatchObject({
        typ: 'Bearer',
        sub: expect.any(String),
        azp: clientId,
        client_id: clientId,
        aud,
      });
      expect(claims.realm_access?.roles.sort()).toEqual(roles);
      expect(claims).not.toHaveProperty('sid');
    });
  });

  describe('the token endpoint', () => {
    const grant_type = 'client_credentials';
    it.each([
      [{ grant_type, client_id: 'fraud-client', client_secret: 'wrong' }, 401, 'unauthorized_client'],
      [{ grant_type, client_id: 'fraud-client' }, 401, 'unauthorized_client'],
      [{ grant_type, client_id: 'wallet-client' }, 401, 'unauthorized_client'],
      [{ grant_type, client_id: 'unknown' }, 401, 'invalid_client'],
      [{ client_id: 'wallet-client' }, 400, 'invalid_request'],
      [{ grant_type: 'magic', client_id: 'wallet-client' }, 400, 'unsupported_grant_type'],
      [{ grant_type: 'password', client_id: 'wallet-client' }, 401, 'invalid_request'],
      [{ grant_type: 'refresh_token', client_id: 'wallet-client' }, 400, 'invalid_request'],
    ])('refuses %j with %i %s', async (form, status, error) => {
      expect(await identity.token(form)).toMatchObject({ status, body: { error } });
    });
  });
}
