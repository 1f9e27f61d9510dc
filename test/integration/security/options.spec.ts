import { ConfigModule, ConfigService } from '@nestjs/config';
import { Authorize, hasRoleFor, Policy, SecurityModule, SettingsStore } from '@app/security';
import { MockIssuer } from '../../harness/mock.issuer';
import { MockVault } from '../../harness/mock.vault';
import { toCaller } from '../../../libs/security/src/caller.mapper';
import { route } from './route.maker';
import { securedApp, started } from './secured.app';

const officers = () => [route('it', [Authorize(Policy.Officer)])];

describe('the role prefix', () => {
  it.each([
    [{ settings: { Keycloak__RolePrefix: 'Acme_' } }, 'ACME_officer', 'acme_admin or acme_officer'],
    [{ settings: { Keycloak__RolePrefix: 'none' } }, 'officer', 'admin or officer'],
    [{ security: SecurityModule.forRoot({ Keycloak: { RolePrefix: '' } }) }, 'admin', 'admin or officer'],
  ])('can be another, or none (%#)', async (options, role, needed) => {
    const { issuer, get } = await securedApp({ ...options, controllers: officers() });

    await get('/it', issuer.person([role])).expect(200);
    expect((await get('/it', issuer.person(['wf-admin'])).expect(403)).body.message).toContain(needed);
    await get('/it', issuer.service('fraud-client', { realm_access: { roles: [role] } })).expect(403);
  });

  it("is the caller's own for hasRoleFor, and wf- for a caller that a test makes up", () => {
    const caller = toCaller({ sub: 'a', realm_access: { roles: ['acme-admin'] } }, 'acme-');
    expect(hasRoleFor(Policy.Support, caller)).toBe(true);
    expect(hasRoleFor(Policy.Support, { id: 'a', name: 'a', roles: caller.roles })).toBe(false);
    expect(hasRoleFor(Policy.Support, { id: 'a', name: 'a', roles: ['wf-support'] })).toBe(true);
  });
});

describe('options in code', () => {
  it('win over settings, and leave the others alone', async () => {
    const { issuer, me, app } = await securedApp({
      security: SecurityModule.forRoot({ Keycloak: { Audience: 'in-code', ServiceClients: [] } }),
      settings: { Keycloak__Audience: 'in-settings', Keycloak__LoginClientId: 'site' },
    });

    await me(issuer.token({ aud: 'in-code' })).expect(200);
    await me(issuer.token({ aud: 'in-settings' })).expect(401);
    expect(app.get(SettingsStore).current.Keycloak).toMatchObject({
      LoginClientId: 'site',
      ServiceClients: [],
    });
  });

  it('are checked like settings', async () => {
    const security = SecurityModule.forRoot({ Keycloak: { Realm: '../master' } });
    await expect(securedApp({ security })).rejects.toThrow('Keycloak__Realm may hold only');
  });

  it("come from a factory, name other Vault paths, and feed the application's ConfigService", async () => {
    const vault = await started(new MockVault());
    vault.secrets = {
      shared: { Api__Key: 'usual' },
      'apps/all': { Api__Key: 'all', Api__Url: 'all' },
      'apps/shop': { Api__Key: 'own' },
    };
    const security = SecurityModule.forRootAsync({
      imports: [ConfigModule.forRoot({ ignoreEnvFile: true, load: [() => ({ vaultUrl: vault.url })] })],
      inject: [ConfigService],
      useFactory: async (config) => ({
        Vault: {
          Enabled: true,
          Address: config.get('vaultUrl'),
          Token: vault.token,
          Paths: ['wallet/apps/all', 'wallet/apps/shop'],
        },
      }),
    });

    const { app, issuer, me } = await securedApp({ security });

    await me(issuer.token()).expect(200);
    expect(app.get(ConfigService).get('Api')).toEqual({ Key: 'own', Url: 'all' });
    expect(vault.count('/shared')).toBe(0);
    vault.secrets['apps/shop'] = { Api__Key: 'rotated' };
    await app.get(SettingsStore).reload();
    expect(app.get(ConfigService).get('Api.Key')).toBe('rotated');
  });

  it.each([
    [undefined, ['Vault__Enabled', 'Keycloak__BaseUrl', 'Redis__Url', 'Keycloak__ClientSecret']],
    [['Redis'], ['Vault__Enabled', 'Keycloak__BaseUrl', 'Keycloak__ClientSecret']],
    [['Vault', 'Redis'], ['Keycloak__BaseUrl']],
  ])('let production do without %j, and keep its other checks', async (productionWithout, refused) => {
    const { reasons } = await securedApp({
      issuer: await started(new MockIssuer()),
      security: SecurityModule.forRoot({ productionWithout }),
      settings: { NODE_ENV: 'production', Keycloak__ClientSecret: 'from-the-environment' },
    }).catch((error) => error);

    expect(reasons.map((reason) => reason.split(' ')[0])).toEqual(refused);
  });
});
