import request from 'supertest';
import { DEV_NAMES } from '@app/dev-stack';
import { type AppDefinition, Host, loadSettings, settingsSchema } from '@app/platform';
import { APPS } from '../harness/app.definitions';
import { nearMisses, settingNames } from '../../libs/security/src/settings/setting.names';
import { eventually } from '../harness';
import { entryPoints } from '../harness/entry.point';
import { MockIssuer } from '../harness/mock.issuer';
import { MockVault } from '../harness/mock.vault';

const run = entryPoints();
const [issuer, vault] = [new MockIssuer(), new MockVault()];

beforeAll(() => Promise.all([issuer.start(), vault.start()]));
afterAll(() => Promise.all([issuer.stop(), vault.stop()]));

const gateway = (settings = {}, files = {}) =>
  run(['gateway'], { Keycloak__BaseUrl: issuer.url, ...settings }, files);

describe('a process', () => {
  it('names every invalid setting at once, from the environment and .env, with no value and no stack', async () => {
    const dotEnv = Buffer.from('\uFEFFRateLimit__Auth=0\r\nLog__Level=loud\r\n', 'utf16le');
    const invalid = {
      Gateway__Port: '65536',
      Gateway__TrustedProxies: '10.0.0.0/33',
      Cors__Origins: 'app.invalid',
      Cors__Headers: 'traceparent,*',
      RateLimit__PerCaller: 'true',
      Database__ConnectionString: 'Host=db;Password=hunter2',
      Database__PoolSize: '2.5',
      Keycloak__Realm: '../master',
      Keycloak__ValidateAudience: 'maybe',
      Redis__Url: 'cache',
      Tls__CertFile: 'missing.pem',
      Vault__ReloadSeconds: '10m',
      Wallet__Port: 'seven',
    };
    const { exitCode, reasons, output } = await gateway(invalid, { '.env': dotEnv });

    expect(exitCode).toBe(1);
    expect(new Set(reasons.map((reason) => reason.split(' ')[0]))).toEqual(
      new Set([...Object.keys(invalid), 'RateLimit__Auth', 'Log__Level']),
    );
    expect(reasons).toContain('Gateway__Port must be a whole number from 1 to 65535');
    expect(reasons).toContain('Tls__CertFile and Tls__KeyFile go together');
    expect(output()).not.toMatch(/hunter2|\n\s+at /);
  });

  it('reads a name in any letter case, warns of near misses, and names what is embedded', async () => {
    vault.secrets = { gateway: { ratelimit__general: '7', Keycloak__Audiense: 'api' } };
    const slips = { Cors__Origin: 'https://app.invalid', Redis_Url: 'redis://hunter2', NODE_ENV: 'prod' };
    const others = {
      LOG_FILE: 'a',
      GATEWAY_TIMEOUT_SECONDS: 'tcp://a',
      ExternalApi__Key: 'a',
      Wallet__Currencies: 'USD',
    };
    const { env, output } = await run(
      ['gateway'],
      { KEYCLOAK__BASEURL: issuer.url, ...vault.tokenLogin, ...slips, ...others },
      { '.env': 'log__format=json\nKeycloak__BaseUrl=http://overruled.invalid' },
    );

    await request(`http://127.0.0.1:${env.Gateway__Port}`).get('/nowhere').expect('x-ratelimit-limit', '7');
    await eventually(() => expect(output()).toContain('Started'));
    expect(
      output()
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).msg)
        .slice(0, 6),
    ).toEqual([
      'NODE_ENV is "prod", so the production checks are off. Did you mean "production"?',
      'Cors__Origin is not a setting, and is ignored. Did you mean Cors__Origins?',
      'Redis_Url is not a setting, and is ignored. Did you mean Redis__Url?',
      'Keycloak__Audiense is not a setting, and is ignored. Did you mean Keycloak__Audience?',
      'Keycloak__BaseUrl and KEYCLOAK__BASEURL are one setting: remove one of them',
      'Embedded: the memory store, since Redis__Url is not set',
    ]);
    vault.received = [];
  });

  it.each(APPS)("does not take another module's setting for a slip of one of $name", (app) => {
    const all = [...settingNames(settingsSchema(APPS)), ...DEV_NAMES];
    expect(nearMisses(all, [...settingNames(settingsSchema([app])), ...DEV_NAMES], {})).toEqual([]);
  });

  it.each(['Gateway__Port', 'Private__Port'])(
    'whose %s is taken names the port and the setting',
    async (name) => {
      const { exitCode, reasons } = await gateway({ [name]: String(issuer.port) });
      expect(exitCode).toBe(1);
      expect(reasons).toEqual([`Port ${issuer.port} is already in use: free it, or set ${name} to another`]);
    },
  );

  it('reloads its secrets on SIGHUP, outlives a bad reload, and ends cleanly on SIGTERM', async () => {
    vault.secrets = { gateway: { Keycloak__Audience: 'old-api' } };
    const { child, env } = await gateway(vault.tokenLogin);
    const reloadWith = async (secrets, outcome) => {
      vault.secrets = { gateway: secrets };
      child.signal('SIGHUP');
      await eventually(async () => {
        const { text } = await request(`http://127.0.0.1:${env.Private__Port}`).get('/metrics');
        expect(text).toContain(`wallet_vault_reloads_total{outcome="${outcome}"} 1`);
      });
    };

    await reloadWith({ Keycloak__Audience: 'new-api' }, 'ok');
    await reloadWith({ RateLimit__General: 'many' }, 'failed');

    expect(vault.count('/wallet/gateway')).toBe(3);
    await child.stop();
    expect(await child.exited).toBe(0);
  });
});

describe("modules' keys in Vault", () => {
  const realEnvironment = process.env;
  afterEach(() => (process.env = realEnvironment));

  async function load(...names: string[]) {
    process.env = { Keycloak__BaseUrl: issuer.url, ...vault.tokenLogin };
    const { settings, enabled } = await loadSettings(names.map((name) => ({ name })) as AppDefinition[], {});
    settings.close();
    return { ...settings.current, host: new Host(settings, undefined, new Map(), false, enabled) };
  }

  beforeEach(() => {
    vault.received = [];
    vault.secrets = {
      shared: { Database__ConnectionString: 'postgres://db.invalid/shared' },
      customerservice: { Keycloak__ClientSecret: 'of-customer' },
      fraudservice: {
        Keycloak__ClientSecret: 'of-fraud',
        Database__ConnectionString: 'postgres://db.invalid/fraud',
      },
      transactionservice: { Keycloak: { ClientId: 'payments-client', ClientSecret: 'of-payments' } },
    };
  });

  it('stay their own in a process of several', async () => {
    const { host, Database, Customer, Fraud } = await load(
      'gateway',
      'customer',
      'fraud',
      'transaction',
      'wallet',
    );

    expect(
      (['customer', 'fraud', 'transaction', 'wallet'] as const).map((name) => host.clientOf(name)),
    ).toEqual([
      { ClientId: 'customer-client', ClientSecret: 'of-customer' },
      { ClientId: 'fraud-client', ClientSecret: 'of-fraud' },
      { ClientId: 'payments-client', ClientSecret: 'of-payments' },
      { ClientId: 'wallet-client', ClientSecret: undefined },
    ]);
    expect([Database, Fraud.Database, Customer.Database].map((each) => each.ConnectionString)).toEqual([
      'postgres://db.invalid/shared',
      'postgres://db.invalid/fraud',
      undefined,
    ]);
  });

  it("are the process's when a module runs alone, which reads no other's path", async () => {
    const { Keycloak, Database } = await load('fraud');
    expect([Keycloak.ClientSecret, Database.ConnectionString]).toEqual([
      'of-fraud',
      'postgres://db.invalid/fraud',
    ]);
    expect(vault.received.map(({ path }) => path).filter((path) => path.includes('/secret/'))).toEqual([
      '/v1/secret/data/wallet/shared',
      '/v1/secret/data/wallet/fraudservice',
    ]);
  });

  it('do not stand in for one that a neighbour lacks', async () => {
    delete vault.secrets.customerservice;
    await expect(load('customer', 'fraud')).rejects.toMatchObject({
      reasons: ['Keycloak__ClientSecret is required, for: customer'],
    });
  });
});
