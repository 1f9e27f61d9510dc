import { randomUUID } from 'node:crypto';
import { DEFAULT_ROLES, newEmail, PASSWORD } from './identity.harness';

const TAKEN = { status: 409, body: { errorMessage: 'User exists with same email' } };

function newUser({ email = newEmail(), password = PASSWORD, ...more } = {}) {
  const credentials = [{ type: 'password', value: password, temporary: false }];
  return {
    username: email,
    email,
    firstName: 'Ada',
    lastName: 'Byron',
    enabled: true,
    groups: ['customers'],
    credentials,
    ...more,
  };
}

export function describeLogins(identity) {
  describe('customer-client', () => {
    let api;
    const create = (details?) => api('POST', '/users', newUser(details));
    const search = async (email) =>
      (await api('GET', `/users?exact=true&email=${encodeURIComponent(email)}`)).body;

    async function customer(details = {}) {
      const email = newEmail();
      const { status, headers } = await create({ email, ...details });
      expect(status).toBe(201);
      return { email, id: headers.get('location').split('/').pop() };
    }

    beforeEach(async () => {
      api = identity.adminApi((await identity.serviceLogin('customer-client')).body.access_token);
    });

    it('creates a login that is a customer and nothing more, whatever it asks for', async () => {
      const wantedId = randomUUID();
      const { id, email } = await customer({ id: wantedId, realmRoles: ['wf-admin'] });
      const claims = await identity.claimsOf((await identity.login(email)).body.access_token);
      expect(claims.sub).toBe(id);
      expect(id).not.toBe(wantedId);
      expect(claims.realm_access.roles.sort()).toEqual([...DEFAULT_ROLES, 'wf-customer']);
    });

    it('finds a customer by the whole email, in any letter case', async () => {
      const email = `A+${newEmail()}`;
      await create({ email });
      const stored = email.toLowerCase();
      expect(await search(email.toUpperCase())).toMatchObject([
        { email: stored, username: stored, enabled: true },
      ]);
      expect(await search(email.slice(1))).toEqual([]);
    });

    it('gets one login from a race for one email', async () => {
      const email = newEmail();
      const answers = await Promise.all([1, 2, 3, 4].map(() => create({ email })));
      expect(answers.map(({ status }) => status).sort()).toEqual([201, 409, 409, 409]);
    });

    it('hears of a taken email first, then of bad names, then of a bad password', async () => {
      const { email } = await customer();
      expect(await create({ email: email.toUpperCase(), firstName: '(', password: 'x' })).toMatchObject(
        TAKEN,
      );
      expect((await create({ firstName: '(', password: 'x' })).body.field).toBe('firstName');
      const { errors } = (await create({ firstName: '(', lastName: ')' })).body;
      expect(errors.map(({ field }) => field).sort()).toEqual(['firstName', 'lastName']);
    });

    it.each(['Çağrı', "O'Brien", '李', 'Smith, Jr.', 'Anne-Marie’s'])(
      'may use the name %s',
      async (firstName) => {
        expect((await create({ firstName })).status).toBe(201);
      },
    );

    it('may not use a name with a prohibited character', async () => {
      for (const character of '!"#$%&()*/;<=>?[\\]^{|}~§\t\n\u007f\u0085\u2028\u2029') {
        expect({ character, ...(await create({ lastName: `a${character}b` })) }).toMatchObject({
          character,
          status: 400,
          body: { field: 'lastName', errorMessage: 'error-person-name-invalid-character' },
        });
      }
    });

    it.each(['nobody', 'a b@example.com', 'a..b@example.com', `${'a'.repeat(65)}@example.com`])(
      'may not use the email %s',
      async (email) => {
        const body = { field: 'email', errorMessage: 'error-invalid-email' };
        expect(await create({ email })).toMatchObject({ status: 400, body });
      },
    );

    it.each(['12345678', 'x'.repeat(128), '  spaced  ', 'şifre 密码 +&=%'])(
      'may set the password "%s"',
      async (password) => {
        const { email } = await customer({ password });
        expect((await identity.login(email, password)).status).toBe(200);
      },
    );

    it.each([
      ['invalidPasswordMinLengthMessage', () => '1234567'],
      ['invalidPasswordMaxLengthMessage', () => 'x'.repeat(129)],
      ['invalidPasswordNotUsernameMessage', (email) => email.toUpperCase()],
    ])('gets %s, and leaves no login behind', async (error, passwordFor) => {
      const email = newEmail();
      expect(await create({ email, password: passwordFor(email) })).toMatchObject({
        status: 400,
        body: { error },
      });
      expect(await search(email)).toEqual([]);
    });

    it('disables a customer with no notice, and then signs them out with one', async () => {
      const { id, email } = await customer();
      const tokens = (await identity.login(email)).body;

      expect((await api('PUT', `/users/${id}`, { enabled: false })).status).toBe(204);
      expect(await search(email)).toMatchObject([{ id, enabled: false, firstName: 'Ada' }]);
      expect((await identity.login(email)).body).toEqual({
        error: 'invalid_grant',
        error_description: 'Account disabled',
      });
      expect((await identity.refresh(tokens.refresh_token)).body.error).toBe('invalid_grant');
      expect(await identity.logoutsOf(id)).toEqual([]);

      expect((await api('POST', `/users/${id}/logout`)).status).toBe(204);
      expect(await identity.logoutsOf(id)).toMatchObject([{ sid: tokens.session_state }]);
    });

    it('deletes a customer with no notice, which frees the email', async () => {
      const { id, email } = await customer();
      const tokens = (await identity.login(email)).body;

      expect((await api('DELETE', `/users/${id}`)).status).toBe(204);
      expect(await api('DELETE', `/users/${id}`)).toMatchObject({
        status: 404,
        body: { error: 'User not found' },
      });
      expect((await identity.refresh(tokens.refresh_token)).body.error).toBe('invalid_grant');
      expect(await identity.logoutsOf(id)).toEqual([]);
      expect((await create({ email })).status).toBe(201);
    });

    it("resets a customer's password", async () => {
      const { id, email } = await customer();
      const credential = { type: 'password', value: 'a new password', temporary: false };
      expect((await api('PUT', `/users/${id}/reset-password`, credential)).status).toBe(204);
      expect((await identity.login(email, credential.value)).status).toBe(200);
    });

    it('changes what it names and nothing else, and the user name follows the email', async () => {
      const { id, email } = await customer({ emailVerified: true });
      const change = async (changes) => {
        expect((await api('PUT', `/users/${id}`, changes)).status).toBe(204);
        return (await api('GET', `/users/${id}`)).body;
      };
      const changed = newEmail();

      expect(await change({ firstName: 'Augusta' })).toMatchObject({
        firstName: 'Augusta',
        lastName: 'Byron',
        email,
        emailVerified: true,
        enabled: true,
      });
      expect((await identity.claimsOf((await identity.login(email)).body.access_token)).email_verified).toBe(
        true,
      );
      expect(await change({ email: changed, emailVerified: false })).toMatchObject({
        username: changed,
        email: changed,
        emailVerified: false,
        firstName: 'Augusta',
      });
      expect([(await identity.login(changed)).status, (await identity.login(email)).status]).toEqual([
        200, 400,
      ]);
    });

    it("changes nothing if a name is bad, or the email is another login's", async () => {
      const [{ id, email }, staff] = [await customer(), await identity.person(['wf-admin'])];

      expect((await api('PUT', `/users/${id}`, { firstName: 'Augusta', email: staff.email })).status).toBe(
        409,
      );
      expect(await api('PUT', `/users/${id}`, { firstName: '(', email: newEmail() })).toMatchObject({
        status: 400,
        body: { field: 'firstName' },
      });
      expect((await api('GET', `/users/${id}`)).body).toMatchObject({ email, firstName: 'Ada' });
    });

    it('neither sees nor touches staff', async () => {
      const { id, email } = await identity.person(['wf-admin']);
      expect(await search(email)).toEqual([]);
      expect(await create({ email })).toMatchObject(TAKEN);
      const answers = [
        await api('PUT', `/users/${id}`, { enabled: false }),
        await api('PUT', `/users/${id}/reset-password`, { type: 'password', value: 'a new password' }),
        await api('POST', `/users/${id}/logout`),
        await api('DELETE', `/users/${id}`),
        await api('GET', `/users/${id}`),
        await api('PUT', `/users/${id}/execute-actions-email?client_id=wallet-client`, ['UPDATE_PASSWORD']),
        await api('PUT', `/users/${id}/send-verify-email?client_id=wallet-client`),
      ];
      expect(answers.map(({ status }) => status)).toEqual(Array(7).fill(403));
      expect((await identity.login(email)).status).toBe(200);
    });

    it('cannot grant a role, read a client or create a login outside the group', async () => {
      const { id } = await customer();
      const answers = [
        await api('POST', `/users/${id}/role-mappings/realm`, [{ name: 'wf-admin', id: randomUUID() }]),
        await api('GET', '/roles/wf-admin'),
        await api('GET', '/clients?clientId=fraud-client'),
        await create({ groups: [] }),
        await create({ groups: ['staff'] }),
      ];
      expect(answers.map(({ status }) => status)).toEqual([403, 403, 403, 403, 403]);
    });
  });

  describe('the admin API', () => {
    const createWith = async (token) => (await identity.adminApi(token)('POST', '/users', newUser())).status;

    it.each(['transaction-client', 'fraud-client', 'payments-client'])(
      'is closed to %s',
      async (clientId) => {
        expect(await createWith((await identity.serviceLogin(clientId)).body.access_token)).toBe(403);
      },
    );

    it("is closed to the product's administrators, and to a bad token", async () => {
      const { email } = await identity.person(['wf-admin']);
      expect(await createWith((await identity.login(email)).body.access_token)).toBe(403);
      expect(await createWith('junk')).toBe(401);
    });
  });
}
