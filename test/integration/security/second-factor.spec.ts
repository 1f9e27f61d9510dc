import { Authorize, definePolicy, hasRoleFor, Policy, SettingsStore } from '@app/security';
import { MockVault } from '../../harness/mock.vault';
import { route } from './route.maker';
import { securedApp, started } from './secured.app';

const ON = { Keycloak__StaffSecondFactor: 'true' };
const PASSWORD_ONLY = { amr: ['pwd'] };
const WITH_CODE = { amr: ['pwd', 'otp'] };

const POLICIES = {
  admin: Policy.Admin,
  officer: Policy.Officer,
  support: Policy.Support,
  customer: Policy.Customer,
  'own-role': definePolicy('OwnRole', { roles: ['wf-admin'], callers: 'any' }),
  'own-claim': definePolicy('OwnClaim', {
    when: ({ claims }) => JSON.stringify(claims).includes('wf-admin'),
  }),
  editor: definePolicy('Editor', { roles: ['editor'] }),
};

const appWith = (settings: object, server = 'Fastify') =>
  securedApp({
    settings,
    server,
    controllers: Object.entries(POLICIES).map(([path, policy]) => route(path, [Authorize(policy)])),
  });

describe('where staff need a second factor', () => {
  it.each(['Fastify', 'Express'])(
    'a password alone gets the challenge of RFC 9470, on %s',
    async (server) => {
      const { issuer, get } = await appWith(ON, server);

      for (const path of ['/admin', '/officer', '/support', '/own-role', '/own-claim']) {
        const { body } = await get(path, issuer.person(['wf-admin'], PASSWORD_ONLY))
          .expect(401)
          .expect(
            'www-authenticate',
            /^Bearer error="insufficient_user_authentication", error_description="/,
          );
        expect(body).toMatchObject({
          code: 'insufficient_user_authentication',
          message: expect.stringContaining('Sign in again with a one-time code'),
        });
        await get(path, issuer.person(['wf-admin'], WITH_CODE)).expect(200);
      }
    },
  );

  it('only otp, mfa or hwk in a list proves one', async () => {
    const { issuer, get } = await appWith(ON);

    for (const amr of [['otp'], ['pwd', 'mfa'], ['hwk']])
      await get('/support', issuer.person(['WF-Support'], { amr })).expect(200);
    for (const amr of [undefined, null, [], ['pwd', 'sms'], ['no-otp'], 'otp', [['otp']], { otp: true }])
      await get('/support', issuer.person(['WF-Support'], { amr })).expect(401);
  });

  it('someone whom a second factor would not help gets 403', async () => {
    const { issuer, get } = await appWith(ON);

    await get('/admin', issuer.person(['wf-officer'], PASSWORD_ONLY)).expect(403);
    await get('/customer', issuer.person(['wf-officer'], PASSWORD_ONLY)).expect(403);
    await get('/support', issuer.person(['wf-customer'], PASSWORD_ONLY)).expect(403);
  });

  it('a person without one keeps their other roles, and is not staff inside a handler', async () => {
    const { issuer, get, me } = await appWith(ON);
    const roles = ['WF-Officer', 'wf-customer', 'editor'];
    const token = issuer.person(roles, PASSWORD_ONLY);

    await get('/customer', token).expect(200);
    await get('/editor', token).expect(200);
    const { body: caller } = await me(token).expect(200);
    expect(caller).toMatchObject({ roles: ['wf-customer'], realmRoles: ['wf-customer', 'editor'] });
    expect(hasRoleFor(Policy.Support, caller)).toBe(false);
    expect(hasRoleFor(Policy.Support, (await me(issuer.person(roles, WITH_CODE))).body)).toBe(true);
  });

  it('a service needs none', async () => {
    const { issuer, get } = await appWith(ON);

    await get('/own-role', issuer.service('robot', { realm_access: { roles: ['wf-admin'] } })).expect(200);
  });

  it("staff roles are those with the application's prefix", async () => {
    const { issuer, get } = await appWith({ ...ON, Keycloak__RolePrefix: 'shop-' });

    await get('/admin', issuer.person(['shop-admin'], PASSWORD_ONLY)).expect(401);
    await get('/own-role', issuer.person(['wf-admin'], PASSWORD_ONLY)).expect(200);
  });

  it('is off by default, and follows a reload of Vault for a token that is already in use', async () => {
    const vault = await started(new MockVault());
    const { app, issuer, get } = await appWith(vault.tokenLogin);
    const reloadWith = (shared: object) => {
      vault.secrets = { shared };
      return app.get(SettingsStore).reload();
    };
    const token = issuer.person(['wf-admin'], PASSWORD_ONLY);
    await get('/admin', token).expect(200);

    await reloadWith(ON);
    await get('/admin', token).expect(401);

    await reloadWith({ Keycloak__StaffSecondFactor: 'false' });
    await get('/admin', token).expect(200);
  });
});
