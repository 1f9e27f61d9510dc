import { spawnSync } from 'node:child_process';
import request from 'supertest';
import { eventually } from '../harness';
import { MAIN } from '../harness/command.runner';
import { entryPoints } from '../harness/entry.point';
import { loopbackCertificate } from '../harness/loopback.certificate';
import { MockIssuer } from '../harness/mock.issuer';
import { MockServer } from '../harness/mock.server';
import { MockVault } from '../harness/mock.vault';

const NAMING_LIBRARIES = { NODE_OPTIONS: `--require "${require.resolve('../harness/library.printer')}"` };
const librariesIn = (output: string) => /^Libraries loaded: (.*)$/m.exec(output)[1].split(' ');

const run = entryPoints();
const tls = loopbackCertificate();
const [issuer, vault] = [new MockIssuer(), new MockVault()];
/** Whatever is named by a plain address, and the Redis that a process can start without. */
const [plain, deadRedis] = [new MockServer(), new MockServer()];

beforeAll(() => Promise.all([issuer.start(tls), vault.start(tls), plain.start(), deadRedis.start()]));
afterAll(() => Promise.all([issuer, vault, plain, deadRedis].map((mock) => mock.stop())));

/** Runs on safe settings, but for `changes`. */
function inProduction(changes = {}, secrets = {}, apps = ['gateway']) {
  for (const mock of [issuer, vault, plain]) mock.received = [];
  vault.secrets = { shared: { ExternalApi__Key: 'a-key-from-vault', ...secrets } };
  const safe = {
    NODE_ENV: 'production',
    NODE_EXTRA_CA_CERTS: 'cert.pem',
    ...vault.appRoleLogin,
    Keycloak__BaseUrl: issuer.url,
    Redis__Url: `redis://127.0.0.1:${deadRedis.port}`,
    Cors__Origins: 'https://app.invalid',
    Tls__CertFile: 'cert.pem',
    Keycloak__StaffSecondFactor: 'false',
    Tls__KeyFile: 'key.pem',
    ...serviceUrls(issuer.url),
  };
  return run(apps, { ...safe, ...changes }, { 'cert.pem': tls.cert, 'key.pem': tls.key });
}

function serviceUrls(url?: string) {
  return { Customer__Url: url, Fraud__Url: url, Transaction__Url: url, Wallet__Url: url };
}

const NO_CERTIFICATE = { Tls__CertFile: undefined, Tls__KeyFile: undefined };
const startingWith = (...starts: string[]) => starts.map((start) => expect.stringMatching(`^${start}`));

describe('production', () => {
  it('starts on safe settings, and serves and calls HTTPS under a private CA, and loads no development code', async () => {
    const { child, exitCode, env, output } = await inProduction(NAMING_LIBRARIES);
    expect(exitCode).toBeUndefined();
    await request(`https://127.0.0.1:${env.Gateway__Port}`).get('/health/live').ca(tls.cert).expect(200);
    expect([vault.count('/wallet/gateway'), issuer.count('/certs')]).toEqual([1, 1]);
    expect(output()).not.toMatch(new RegExp(`a-key-from-vault|${vault.secretId}|${vault.token}`));

    await child.stop();
    expect(librariesIn(output())).toEqual(['money', 'platform', 'security']);
  });

  it.each([
    ['serve', ['contracts']],
    ['migrate', ['contracts']],
    ['verify', ['contracts']],
    ['provision', ['provisioning']],
  ])('loads no development code for "%s", up to its check of the settings', (command, own) => {
    const { stderr } = spawnSync(process.execPath, [MAIN, command], {
      cwd: __dirname,
      env: { NODE_ENV: 'production', ...NAMING_LIBRARIES },
      encoding: 'utf8',
    });
    expect(stderr).toContain('Keycloak__BaseUrl is required');
    expect(librariesIn(stderr)).toEqual(['money', 'platform', 'security', ...own].sort());
  });

  it.each([
    [{}, true],
    [{ Keycloak__StaffSecondFactor: 'true' }, false],
  ])('with %j in Vault, warns that staff need no second factor: %s', async (secrets, warns) => {
    const { output } = await inProduction({}, secrets);
    await eventually(() => expect(output()).toContain('Started'));
    expect(output().includes('Keycloak__StaffSecondFactor is false')).toBe(warns);
  });

  it.each(['none', '10.0.0.0/24'])(
    'serves and calls plain HTTP once told that TLS ends elsewhere, and that the proxies are %s',
    async (proxies) => {
      const { env } = await inProduction({
        ...NO_CERTIFICATE,
        ...serviceUrls(plain.url),
        Tls__EndsElsewhere: 'true',
        Gateway__TrustedProxies: proxies,
      });
      await request(`http://127.0.0.1:${env.Gateway__Port}`).get('/health/live').expect(200);
    },
  );

  it.each([
    ['Keycloak__BaseUrl must be the https://', () => ({ Keycloak__BaseUrl: plain.url })],
    ['Keycloak__ValidateAudience cannot be false', () => ({ Keycloak__ValidateAudience: 'off' })],
    ['Cors__Origins cannot have a wildcard', () => ({ Cors__Origins: 'https://app.invalid,*' })],
    ['Web__AppOrigin is required by Web__Apps', () => ({ Web__Apps: 'app' }), { Web__AppClientSecret: 'x1' }],
    [
      'Web__ConsoleClientSecret is required by Web__Apps',
      () => ({ Web__Apps: 'Console', Web__ConsoleOrigin: 'https://console.invalid/' }),
    ],
    [
      'Web__AppOrigin must be an https:// origin',
      () => ({ Web__Apps: 'app', Web__AppOrigin: 'http://app.invalid' }),
      { Web__AppClientSecret: 'x1' },
    ],
    ['Keycloak__StaffSecondFactor must be set', () => ({ Keycloak__StaffSecondFactor: undefined })],
    [
      'Gateway__TrustedProxies is required in production with Tls__EndsElsewhere',
      () => ({ Tls__EndsElsewhere: 'true' }),
    ],
    ['Redis__Url is required', () => ({ Redis__Url: undefined })],
    [
      'Keycloak__ClientSecret is a secret, and must come from Vault',
      () => ({ Keycloak__ClientSecret: 'x1' }),
    ],
    ['Tls__CertFile and Tls__KeyFile are required', () => NO_CERTIFICATE],
    ['Fraud__Url must be an https:// URL', () => ({ Fraud__Url: plain.url })],
  ])('refuses to start, saying only: %s', async (...[reason, changes, secrets]) => {
    const { exitCode, reasons } = await inProduction(changes(), secrets);
    expect({ exitCode, reasons }).toEqual({ exitCode: 1, reasons: startingWith(reason) });
    expect([...issuer.received, ...plain.received]).toEqual([]);
  });

  it.each([
    ['Vault__Enabled must be true', () => ({ Vault__Enabled: 'false' })],
    ['Vault__Address must be an https://', () => ({ Vault__Address: plain.url })],
    ['Vault__Token is a static token', () => ({ Vault__Token: vault.token })],
    ['Vault__RoleId with Vault__SecretId, or Vault__KubernetesRole', () => ({ Vault__SecretId: undefined })],
    ['secret/wallet/shared cannot be read.*certificate', () => ({ NODE_EXTRA_CA_CERTS: undefined })],
  ])('sends Vault no credential, saying only: %s', async (reason, changes) => {
    const { exitCode, reasons } = await inProduction(changes());
    expect({ exitCode, reasons }).toEqual({ exitCode: 1, reasons: startingWith(reason) });
    expect([...vault.received, ...plain.received]).toEqual([]);
  });

  it('refuses a module that would take a gateway for its client, or that lacks the address of another', async () => {
    const secrets = {
      Database__ConnectionString: 'postgres://a:b1@127.0.0.1:1/c',
      Keycloak__ClientSecret: 'x1',
    };
    const changes = {
      Tls__EndsElsewhere: 'true',
      Private__Host: '0.0.0.0',
      Fraud__Url: undefined,
      Events__Enabled: 'true',
      Banking__Enabled: 'true',
    };

    const { exitCode, reasons } = await inProduction(changes, secrets, ['customer']);

    expect({ exitCode, reasons }).toEqual({
      exitCode: 1,
      reasons: startingWith(
        'Fraud__Url is required',
        'Events__Url is required',
        'Banking__Url is required',
        'Seals__Key is required, for: customer',
        'Private__TrustedProxies must list the gateways',
      ),
    });
  });

  it('refuses a known development secret even from Vault, which cannot switch production off', async () => {
    const secrets = { EncryptionKey: 'wallet-dev-password', NODE_ENV: 'development' };
    const { exitCode, reasons } = await inProduction({ Cors__Origins: '*' }, secrets);
    expect(exitCode).toBe(1);
    expect(reasons).toEqual(startingWith('EncryptionKey holds a known development secret', 'Cors__Origins'));
  });

  it('lists every reason at once, shows no value, and starts no embedded component', async () => {
    const unsafe = {
      ...NO_CERTIFICATE,
      ...serviceUrls(plain.url),
      Keycloak__BaseUrl: undefined,
      Keycloak__ValidateAudience: 'false',
      Redis__Url: undefined,
      Cors__Origins: '*',
      Vault__Address: undefined,
      Vault__Token: 'my-root-token',
      ExternalApi__Key: 'a-key-from-the-environment',
    };
    const { exitCode, reasons, output, files } = await inProduction(unsafe, {}, [
      'gateway',
      'customer',
      'wallet',
    ]);

    expect(exitCode).toBe(1);
    expect(reasons.sort()).toEqual(
      startingWith(
        'Cors__Origins cannot have a wildcard',
        'Database__ConnectionString is required, for: customer, wallet',
        'ExternalApi__Key is a secret',
        'Fraud__Url must be an https://',
        'Keycloak__BaseUrl is required',
        'Keycloak__BaseUrl must be the https://',
        'Keycloak__ClientSecret is required, for: customer',
        'Keycloak__ValidateAudience cannot be false',
        'Redis__Url is required',
        'Seals__Key is required, for: customer, wallet',
        'Tls__CertFile and Tls__KeyFile are required',
        'Transaction__Url must be an https://',
        'Vault__Address must be an https://',
        'Vault__Token holds a known development secret',
        'Vault__Token is a static token',
      ),
    );
    expect(output()).not.toMatch(/my-root-token|a-key-from-the-environment/);
    expect(files).toEqual(['cert.pem', 'key.pem', 'output']);
  });
});
