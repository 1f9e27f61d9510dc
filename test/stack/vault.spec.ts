import { generateKeyPairSync } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { rootCertificates } from 'node:tls';
import { sign } from 'jsonwebtoken';
import type { Replica } from '@app/dev-stack';
import { eventually, sharedProduct } from '../harness';
import { afterTest, at, counter, logOf, replica, serve, stack, undoneAfterTest } from '../harness/stack';
import { scratchFolder } from './command.runner';

const product = sharedProduct();

const GATEWAY_POLICIES = ['wallet-shared', 'wallet-gateway'];
const NO_APP_ROLE = { Vault__RoleId: '', Vault__SecretId: '' };

type Login = { auth: { client_token: string } };

/** Sets the gateway's limit at a path. An empty value is no value. */
async function setLimit(path: string, limit: number) {
  await stack.vault.setSecrets(path, { RateLimit__General: String(limit) });
  afterTest(() => stack.vault.setSecrets(path, { RateLimit__General: '' }));
}

async function limitOf(gateway: Replica) {
  return Number((await at(gateway).get('/wallets')).headers['x-ratelimit-limit']);
}

async function reloadsTo(gateway: Replica, limit: number) {
  await setLimit('gateway', limit);
  gateway.process.signal('SIGHUP');
  await eventually(async () => expect(await limitOf(gateway)).toBe(limit));
}

async function newToken(more: object = {}) {
  const wanted = { policies: GATEWAY_POLICIES, no_default_policy: true, ...more };
  return (await stack.vault.write<Login>('auth/token/create', wanted)).auth.client_token;
}

describe('settings in Vault', () => {
  it("come from the service's path, over the shared one, over the environment", async () => {
    const gateway = await replica('gateway', { RateLimit__General: '7000001', Vault__ReloadSeconds: '1' });
    expect(await limitOf(gateway)).toBe(7_000_001);

    await setLimit('shared', 7_000_002);
    await eventually(async () => expect(await limitOf(gateway)).toBe(7_000_002));

    await setLimit('gateway', 7_000_003);
    await eventually(async () => expect(await limitOf(gateway)).toBe(7_000_003));
  });

  it('keep their last good values while Vault is sealed, and follow it again afterwards', async () => {
    await setLimit('gateway', 7_000_004);
    const gateway = await replica('gateway');
    await stack.servers.vault.current.seal();
    const unseal = undoneAfterTest(() => stack.servers.vault.current.unseal());

    gateway.process.signal('SIGHUP');

    await eventually(() => expect(logOf(product, gateway)).toMatch(/last good values.*sealed/));
    expect(await limitOf(gateway)).toBe(7_000_004);
    await unseal();
    await reloadsTo(gateway, 7_000_005);
  });
});

describe('a login to Vault', () => {
  it('works by token, and not by a wrong one', async () => {
    await setLimit('gateway', 7_000_006);
    const gateway = await replica('gateway', { ...NO_APP_ROLE, Vault__Token: await newToken() });

    expect(await limitOf(gateway)).toBe(7_000_006);
    await expect(replica('gateway', { Vault__Token: 'wrong' })).rejects.toThrow(
      /cannot be read from Vault: permission denied/,
    );
  });

  it('keeps renewing a token, also after a renewal that failed', async () => {
    const token = await newToken({ ttl: '40s' });
    const gateway = await replica('gateway', {
      ...NO_APP_ROLE,
      Vault__Token: token,
      Vault__ReloadSeconds: '1',
    });
    await stack.servers.vault.current.seal();
    const unseal = undoneAfterTest(() => stack.servers.vault.current.unseal());

    await eventually(() => expect(logOf(product, gateway)).toContain('is kept for another try'));
    await unseal();

    await eventually(async () =>
      expect(await stack.vault.write('auth/token/lookup', { token })).toHaveProperty(
        'data.last_renewal_time',
      ),
    );
  });

  it("is repeated by AppRole, so that a service outlives its token's maximum life", async () => {
    const role = 'auth/approle/role/gateway';
    await stack.vault.write(role, { token_ttl: '2s', token_max_ttl: '4s' });
    afterTest(() => stack.provision());
    const gateway = await replica('gateway', { Vault__ReloadSeconds: '1' });

    const reloads = (outcome: string) => counter(gateway, 'wallet_vault_reloads_total', outcome);
    await eventually(async () => expect(await reloads('ok')).toBeGreaterThan(9), 60_000);

    await reloadsTo(gateway, 7_000_007);
    expect(await reloads('failed')).toBe(0);
  });

  it('is refused by AppRole with the secret id of another service', async () => {
    const { Vault__SecretId } = stack.settingsOf(['fraud']);
    await expect(replica('wallet', { Vault__SecretId })).rejects.toThrow(/invalid role or secret ID/);
  });

  it("works by Kubernetes, with the service account's latest token, and not for another account", async () => {
    const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
    const accounts = new Map<string, string>();
    const Vault__KubernetesTokenFile = join(scratchFolder(), 'token');
    const issue = (name: string) => {
      const claims = {
        jti: String(accounts.size),
        'kubernetes.io': { namespace: 'wallet', serviceaccount: { name, uid: name } },
      };
      const token = sign(claims, privateKey, { algorithm: 'RS256' });
      accounts.set(token, name);
      writeFileSync(Vault__KubernetesTokenFile, `${token}\n`);
    };
    const reviewed: string[] = [];
    const cluster = await serve(async (request, response) => {
      const { token } = ((await json(request)) as { spec: { token: string } }).spec;
      reviewed.push(token);
      const user = {
        username: `system:serviceaccount:wallet:${accounts.get(token)}`,
        uid: accounts.get(token),
      };
      response.end(JSON.stringify({ status: { authenticated: accounts.has(token), user } }));
    });
    await stack.vault.write('sys/auth/kubernetes', { type: 'kubernetes' });
    await stack.vault.write('auth/kubernetes/config', {
      kubernetes_host: cluster,
      kubernetes_ca_cert: rootCertificates[0],
      disable_local_ca_jwt: true,
    });
    await stack.vault.write('auth/kubernetes/role/gateway', {
      bound_service_account_names: ['gateway'],
      bound_service_account_namespaces: ['wallet'],
      token_policies: GATEWAY_POLICIES,
      token_ttl: '2s',
      token_max_ttl: '2s',
    });
    const settings = { ...NO_APP_ROLE, Vault__KubernetesRole: 'gateway', Vault__KubernetesTokenFile };

    issue('fraud');
    await expect(replica('gateway', settings)).rejects.toThrow(/service account name not authorized/);

    issue('gateway');
    const gateway = await replica('gateway', settings);
    issue('gateway');
    await eventually(() =>
      expect(reviewed).toContain(readFileSync(Vault__KubernetesTokenFile, 'utf8').trim()),
    );
    await reloadsTo(gateway, 7_000_008);
  });
});
