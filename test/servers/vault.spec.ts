import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import request from 'supertest';
import { freePort, startVault } from '@app/dev-stack';
import { eventually } from '../harness';
import { entryPoints } from '../harness/entry.point';
import { MockIssuer } from '../harness/mock.issuer';
import { MockServer } from '../harness/mock.server';

const run = entryPoints();
const dataDir = mkdtempSync(join(tmpdir(), 'wallet-vault-'));
/** `front` is a load balancer, which can answer in Vault's place. */
const [issuer, front] = [new MockIssuer(), new MockServer()];
let vault: Awaited<ReturnType<typeof startVault>>;
let faults: { path: RegExp; status: number }[];

beforeAll(async () => {
  vault = await startVault({ dataDir, port: await freePort() });
  await Promise.all([issuer.start(), front.start()]);
  front.answer = async ({ path, headers, body }) => {
    const index = faults.findIndex((fault) => fault.path.test(path));
    if (index >= 0) return { status: faults.splice(index, 1)[0].status, body: { errors: ['not now'] } };
    const own = Object.fromEntries(Object.entries(headers).filter(([name]) => name.startsWith('x-vault')));
    const method = /login|renew/.test(path) ? 'post' : 'get';
    const forwarded = request(vault.access.address)[method](path);
    const answer = await forwarded.set(own).send(body || undefined);
    return { status: answer.status, body: answer.body };
  };
}, 600_000);
beforeEach(() => void (faults = []));
afterAll(async () => {
  await Promise.all([vault?.stop(), issuer.stop(), front.stop()]);
  rmSync(dataDir, { recursive: true });
});

/** A namespace with one KV mount, and an AppRole whose SecretID is good for one login. */
async function namespaceWith({ mount = 'secret', version = '2', tokenSeconds = 600 } = {}) {
  const name = `team-${randomUUID()}`;
  const write = (path: string, body: object = {}, namespace = name) =>
    eventually(async () => {
      const headers = { 'x-vault-token': vault.access.token, 'x-vault-namespace': namespace };
      const answer = await request(vault.access.address).post(`/v1/${path}`).set(headers).send(body);
      if (!answer.ok) throw new Error(answer.text);
      return answer.body;
    });
  const setLimit = (limit: string) =>
    version === '2'
      ? write(`${mount}/data/wallet/gateway`, { data: { RateLimit__General: limit } })
      : write(`${mount}/wallet/gateway`, { RateLimit__General: limit });
  await write(`sys/namespaces/${name}`, {}, '');
  await write(`sys/mounts/${mount}`, { type: 'kv', options: { version } });
  await write('sys/auth/approle', { type: 'approle' });
  await write('sys/policies/acl/read', { policy: `path "${mount}/*" { capabilities = ["read"] }` });
  await write('auth/approle/role/a', {
    token_policies: 'read',
    token_ttl: tokenSeconds,
    secret_id_num_uses: 1,
  });
  await write('auth/approle/role/a/role-id', { role_id: 'a' });
  await setLimit('7');
  const settings = {
    Keycloak__BaseUrl: issuer.url,
    Vault__Enabled: 'true',
    Vault__Address: front.url,
    Vault__RoleId: 'a',
    Vault__SecretId: (await write('auth/approle/role/a/secret-id')).data.secret_id,
  };
  return { name, settings, setLimit };
}

const limitOf = async ({ env }) =>
  (await request(`http://127.0.0.1:${env.Gateway__Port}`).get('/nowhere')).headers['x-ratelimit-limit'];

describe('a passing error of Vault', () => {
  it.each([503, 412, 429])('(%i) in a renewal costs no token that a SecretID gave once', async (status) => {
    const { name, settings, setLimit } = await namespaceWith({ tokenSeconds: 6 });
    faults = [{ path: /renew-self/, status }];
    front.received = [];
    const gateway = await run(['gateway'], { ...settings, VAULT_NAMESPACE: name });

    await eventually(() => expect(front.count('renew-self')).toBeGreaterThan(2), 15_000);
    await setLimit('8');
    gateway.child.signal('SIGHUP');

    await eventually(async () => expect(await limitOf(gateway)).toBe('8'), 10_000);
    expect(front.count('/login')).toBe(1);
  });

  it('in the login and in each read does not stop a start', async () => {
    const { name, settings } = await namespaceWith();
    faults = [
      { path: /login/, status: 503 },
      { path: /shared/, status: 412 },
      { path: /gateway/, status: 429 },
    ];

    expect(await limitOf(await run(['gateway'], { ...settings, VAULT_NAMESPACE: name }))).toBe('7');
    expect(faults).toEqual([]);
  });
});

describe('secrets', () => {
  it('are read from a namespace, and from a mount of any name', async () => {
    const { name, settings } = await namespaceWith({ mount: 'teams/kv' });
    const gateway = await run(['gateway'], {
      ...settings,
      Vault__Namespace: `${name}/`,
      Vault__Mount: 'teams/kv/',
    });
    expect(await limitOf(gateway)).toBe('7');
  });

  it.each([
    [{ version: '1' }, /secret is KV version 1.*enable-versioning/],
    [{ mount: 'kv' }, /no mount named secret.*Vault__Mount/],
  ])('in a mount with %j are not found, and the start says why', async (mount, cause) => {
    const { name, settings } = await namespaceWith(mount);
    const { output } = await run(['gateway'], { ...settings, VAULT_NAMESPACE: name });
    expect(output()).toMatch(cause);
  });
});
