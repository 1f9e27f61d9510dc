import { decode } from 'jsonwebtoken';
import request from 'supertest';
import { type AppName, Stack } from '@app/dev-stack';
import { eventually, PASSWORD } from '../../harness';
import { afterTest } from '../../harness/stack';
import { followsChecklist } from './checklist.steps';
import { cli, MOVED_MONEY, SLOW_TEST_MS } from '../command.runner';

let stack: Stack;

beforeAll(async () => {
  stack = await Stack.create({ production: true });
  await stack.runAll({ Events__Enabled: 'true', Banking__Enabled: 'true' });
  await stack.seed(PASSWORD);
}, SLOW_TEST_MS);

afterAll(() => stack?.stop());

/** What an app says when it refuses to start with its usual settings and these. */
async function refusalOf(app: AppName, settings: object) {
  const { code, output } = await cli(['serve', app], { ...stack.settingsOf([app]), ...settings }).ended;
  expect(code).toBe(1);
  return output;
}

describe('the stack with NODE_ENV=production', () => {
  it('completes a transfer over HTTPS for a client that trusts the private CA, and for no other', async () => {
    const demo = ['demo', '--url', stack.addresses.gatewayUrl];
    const trusting = { Dev__Password: PASSWORD, NODE_EXTRA_CA_CERTS: stack.tls.caFile };

    expect(await cli(demo, trusting).ended).toEqual(MOVED_MONEY);
    expect(await cli(demo).ended).toEqual({ code: 1, output: expect.stringContaining('certificate') });
  });

  it('serves no plain HTTP', async () => {
    const { gatewayUrl, privateUrls } = stack.addresses;
    for (const url of [gatewayUrl, ...Object.values(privateUrls)]) {
      await request(url).get('/health/live').ca(stack.ca).expect(200);
      await expect(request(url.replace('https:', 'http:')).get('/health/live')).rejects.toThrow();
    }
  });

  it("hears over HTTPS of a session's end in Keycloak", async () => {
    const { gatewayUrl } = stack.addresses;
    const login = { username: 'customer1@example.com', password: PASSWORD };
    const { body } = await request(gatewayUrl)
      .post('/api/v1/auth/login')
      .ca(stack.ca)
      .send(login)
      .expect(200);
    const wallets = () =>
      request(gatewayUrl).get('/api/v1/wallets').ca(stack.ca).auth(body.access_token, { type: 'bearer' });
    expect(decode(body.access_token)).toMatchObject({ iss: `${gatewayUrl}/realms/wallet-realm` });
    await wallets().expect(200);

    await stack.keycloak.signOut(login.username);

    await eventually(() => wallets().expect(401));
  });

  it('sends its login to no Vault whose certificate it cannot check, whatever VAULT_SKIP_VERIFY says', async () => {
    const output = await refusalOf('wallet', { NODE_EXTRA_CA_CERTS: '', VAULT_SKIP_VERIFY: 'true' });
    expect(output).toMatch(/cannot be read from Vault: .*certificate/);
  });

  it('refuses every unsafe setting of a service at once, each by name', async () => {
    const output = await refusalOf('gateway', {
      Keycloak__BaseUrl: stack.addresses.identity.baseUrl.replace('https:', 'http:'),
      Keycloak__ValidateAudience: 'false',
      Cors__Origins: '*',
      ExternalApi__Key: 'from the environment',
      Tls__CertFile: '',
      Tls__KeyFile: '',
      Wallet__Url: stack.addresses.privateUrls.wallet.replace('https:', 'http:'),
    });

    expect(output.match(/(?<=^ {2}- )\w+/gm).sort()).toEqual([
      'Cors__Origins',
      'ExternalApi__Key',
      'Keycloak__BaseUrl',
      'Keycloak__ValidateAudience',
      'Tls__CertFile',
      'Wallet__Url',
    ]);
  });

  it('refuses a Vault without HTTPS, and a static token', async () => {
    const { address, token } = stack.servers.vault.current.access;
    const output = await refusalOf('wallet', {
      Vault__Address: address.replace('https:', 'http:'),
      Vault__Token: token,
    });

    expect(output).toMatch(/Vault__Address must be an https[^]*Vault__Token is a static token/);
    expect(output).not.toContain(token);
  });

  it('refuses to go without Vault, and starts no embedded component in place of a real one', async () => {
    const output = await refusalOf('wallet', { Vault__Enabled: 'false', Keycloak__BaseUrl: '' });

    for (const key of ['Vault__Enabled', 'Keycloak__BaseUrl', 'Redis__Url', 'Database__ConnectionString']) {
      expect(output).toContain(`- ${key} `);
    }
  });

  it('refuses a known development secret, even from Vault', async () => {
    await stack.vault.setSecrets('fraudservice', { Keycloak__ClientSecret: 'wallet-dev-password' });
    afterTest(() => stack.provision());

    expect(await refusalOf('fraud', {})).toContain('Keycloak__ClientSecret holds a known development secret');
  });
});

// Last, since it takes this stack's realm away.
describe('the production checklist', () => followsChecklist(() => stack));
