import { ConfigService } from '@nestjs/config';
import { pollUntil } from '@app/dev-stack';
import { SettingsStore } from '@app/security';
import { times } from '../../harness';
import { MockVault } from '../../harness/mock.vault';
import { holdClock, logs, securedApp, started } from './secured.app';

const WAIT = { timeoutMs: 10_000 };

async function onVault(secrets: MockVault['secrets'], settings = {}) {
  const vault = Object.assign(await started(new MockVault()), { secrets });
  const { app } = await securedApp({ settings: { ...vault.tokenLogin, ...settings } });
  return { app, vault, config: app.get(ConfigService), store: app.get(SettingsStore) };
}

describe('secrets from Vault', () => {
  it('arrive as nested settings, however they are written', async () => {
    const { config } = await onVault({
      shared: {
        Keycloak__ClientSecret: 'client',
        Database__ConnectionString: 'database',
        ExternalApi__Key: 'api',
        EncryptionKey: 'encryption',
        Mail: { Smtp: { Port: 25, Secure: false, Unset: null } },
        Keycloak: { ServiceClients: ['a', 'b'] },
      },
    });
    expect(config.get('Keycloak')).toMatchObject({ ClientSecret: 'client', ServiceClients: ['a', 'b'] });
    expect(config.get('Database.ConnectionString')).toBe('database');
    expect(config.get('ExternalApi.Key')).toBe('api');
    expect(config.get('EncryptionKey')).toBe('encryption');
    expect(config.get('Mail')).toEqual({ Smtp: { Port: '25', Secure: 'false' } });
  });

  it("put the service's path over the shared one, both over the environment, and read no other", async () => {
    const { config } = await onVault(
      {
        shared: { From__B: 'shared', From__C: 'shared' },
        shop: { From__C: 'own' },
        other: { From__D: 'other' },
      },
      { From__A: 'environment', From__B: 'environment', From__C: 'environment' },
    );
    expect(config.get('From')).toEqual({ A: 'environment', B: 'shared', C: 'own' });
  });

  it.each(['false', ''])('are never asked for when Vault__Enabled is "%s"', async (Vault__Enabled) => {
    const { vault, config, store } = await onVault({ shared: { EncryptionKey: 'k' } }, { Vault__Enabled });
    await store.reload();
    expect(vault.received).toEqual([]);
    expect(config.get('EncryptionKey')).toBeUndefined();
    expect(logs()).not.toContain('Vault');
  });

  it.each(['Vault__Address', 'Vault__Token'])(
    'are done without in development if %s is missing',
    async (name) => {
      const { vault, config } = await onVault({}, { [name]: '', ExternalApi__Key: 'environment' });
      expect(logs()).toContain(`Vault__Enabled is true with no ${name}`);
      expect(vault.received).toEqual([]);
      expect(config.get('ExternalApi.Key')).toBe('environment');
    },
  );

  it('stop the start if Vault refuses the token, which is not shown', async () => {
    const error = await onVault({}, { Vault__Token: 'a-revoked-token' }).catch((thrown) => thrown);
    expect(error.message).toMatch(/wallet\/shared cannot be read from Vault: .*permission denied/);
    expect(error.stack + logs()).not.toContain('a-revoked-token');
  });
});

describe('a reload', () => {
  it.each([
    [600, {}],
    [30, { Vault__ReloadSeconds: '30' }],
  ])('comes every %d s given %j, and ends with the application', async (seconds, settings) => {
    holdClock();
    const { app, vault, config, store } = await onVault({ shop: { EncryptionKey: 'old' } }, settings);
    const reload = jest.spyOn(store, 'reload');
    vault.secrets.shop = { EncryptionKey: 'new' };

    jest.advanceTimersByTime(seconds * 1000 - 1);
    expect(reload).not.toHaveBeenCalled();
    jest.advanceTimersByTime(1);
    expect(await pollUntil(() => config.get('EncryptionKey') === 'new', WAIT)).toBe(true);

    await app.close();
    jest.advanceTimersByTime(seconds * 1000);
    expect(reload).toHaveBeenCalledTimes(1);
  });

  it('changes, adds and removes keys in ConfigService, and leaves none in process.env', async () => {
    const { vault, config, store } = await onVault(
      { shop: { EncryptionKey: 'old', Retired__Key: 'old', ExternalApi__Key: 'old' } },
      { ExternalApi__Key: 'environment' },
    );
    const before = { ...process.env };

    vault.secrets.shop = { EncryptionKey: 'rotated', Added__Key: 'added' };
    await store.reload();

    const keys = ['EncryptionKey', 'Added.Key', 'Retired.Key', 'ExternalApi.Key'];
    expect(keys.map((key) => config.get(key))).toEqual(['rotated', 'added', undefined, 'environment']);
    expect(process.env).toEqual(before);
    expect(Object.values(before)).not.toContain('old');
  });

  it.each([
    ['Vault is down', { down: true }, 'cannot be read from Vault'],
    ['Vault is sealed', { sealed: true }, 'sealed'],
    ['a path is gone', { secrets: { shared: { EncryptionKey: 'new' } } }, 'secret/wallet/shop is gone'],
    [
      'a value is invalid',
      { secrets: { shop: { EncryptionKey: 'new', Redis__Url: 'a-mistyped-secret' } } },
      'Redis__Url must be a URL',
    ],
  ])('keeps every last good value when %s, says so, and recovers', async (_, fault, reason) => {
    const { vault, config, store } = await onVault({ shop: { EncryptionKey: 'good' } });
    Object.assign(vault, fault);
    await store.reload();

    expect(config.get('EncryptionKey')).toBe('good');
    expect(logs()).toContain('keep their last good values');
    expect(logs()).toContain(reason);
    expect(logs()).not.toMatch(new RegExp(`${vault.token}|a-mistyped-secret`));

    Object.assign(vault, { down: false, sealed: false, secrets: { shop: { EncryptionKey: 'better' } } });
    await store.reload();
    expect(config.get('EncryptionKey')).toBe('better');
  });

  it('that is asked for during another sees what was written since, and is shared by all who ask', async () => {
    const { vault, config, store } = await onVault({ shared: { EncryptionKey: 'old' } });
    let release;
    Object.assign(vault, { received: [], delay: new Promise((resolve) => (release = resolve)) });
    void store.reload();
    expect(await pollUntil(() => vault.count('/shared') === 1, WAIT)).toBe(true);

    vault.secrets.shared = { EncryptionKey: 'new' };
    const asked = times(50, store.reload);
    release();
    await asked;

    expect(config.get('EncryptionKey')).toBe('new');
    expect(vault.count('/shared')).toBe(2);
  });
});
