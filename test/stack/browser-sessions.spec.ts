import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Replica } from '@app/dev-stack';
import { seal } from '@app/security';
import { BalancingProxy } from '../faults/balancing.proxy';
import { eventually, sharedProduct, TEST_SETTINGS, times } from '../harness';
import {
  afterTest,
  keycloakClientPath,
  redis,
  REDIS_OUTAGES,
  reloadSecrets,
  shortenTokens,
  stack,
} from '../harness/stack';
import { launchChromium } from '../harness/swagger.page';
import { signedIn, WebVisitor } from '../harness/web.visitor';

const product = sharedProduct();

/** The app's address in these tests. It hands each request to the other of two gateways. */
const balancer = new BalancingProxy();
let gateways: Replica[];
let client: string;
let redirectUris: string[];

const behindBalancer = async (person: object) => signedIn({ gatewayUrl: balancer.url }, 'app', person);
const keyOf = (cookie: string, part: string) =>
  `web_session:app:${createHash('sha256').update(cookie).digest('base64url')}:${part}`;

beforeAll(async () => {
  await balancer.start();
  client = await keycloakClientPath('app-client');
  ({ redirectUris } = await stack.keycloak.get<{ redirectUris: string[] }>(client));
  await stack.keycloak.call('PUT', client, {
    redirectUris: [...redirectUris, `${balancer.url}/app/callback`],
  });
  gateways = await times(2, () =>
    stack.replica('gateway', {
      ...TEST_SETTINGS,
      RateLimit__PerCaller: '100000',
      Web__AppOrigin: balancer.url,
    }),
  );
  for (const { url } of gateways) balancer.upstreams.add(url);
});

afterAll(async () => {
  balancer.stop();
  await Promise.all(gateways.map(({ process }) => process.stop()));
  await stack.keycloak.call('PUT', client, { redirectUris });
});

it('keeps ten tabs across two gateways signed in through refreshes, early and late', async () => {
  await shortenTokens('app-client', 3);
  const customer = await product.customer({ funds: '12.34' });
  const browser = await launchChromium();
  afterTest(() => browser.close());
  const context = await browser.newContext();
  const first = await context.newPage();
  await first.goto(`${balancer.url}/app/login`);
  await first.locator('#username').fill(customer.email);
  await first.locator('#password').fill(customer.password);
  await first.locator('#password').press('Enter');
  await first.getByText('12.34').first().waitFor();
  const tabs = [first, ...(await times(9, () => context.newPage()))];
  await Promise.all(tabs.map((tab) => tab.goto(`${balancer.url}/app/`)));
  const { value: cookie } = (await context.cookies()).find(({ name }) => name === 'wallet-app');
  const stored = () => redis<string>('GET', keyOf(cookie, 'tokens'));
  const statuses = () =>
    Promise.all(
      tabs.map((tab) =>
        tab.evaluate(
          async () =>
            (await fetch('/app/api/v1/wallets', { headers: { 'x-requested-with': 'fetch' } })).status,
        ),
      ),
    );

  const versions = new Set<string>();
  while (versions.size < 4) {
    expect(await statuses()).toEqual(tabs.map(() => 200));
    versions.add(await stored());
  }
  // The token, and the five seconds by which clocks may differ, run out: every tab now waits for the one refresh.
  await context.setOffline(true);
  await sleep(9_000);
  await context.setOffline(false);

  expect(await statuses()).toEqual(tabs.map(() => 200));
  for (const tab of tabs) await tab.getByText('12.34').first().waitFor();
});

it('keeps nothing in Redis that signs anyone in, whether it is read or written', async () => {
  const customer = await product.customer();
  const visitor = await behindBalancer(customer);
  const cookie = visitor.cookies.get('wallet-app');
  const entries = await Promise.all(
    ['tokens', 'active'].map((part) => redis<string>('GET', keyOf(cookie, part))),
  );
  const userWith = (value: string) => {
    const intruder = new WebVisitor({ gatewayUrl: balancer.url }, 'app');
    intruder.cookies.set('wallet-app', value);
    return intruder.user();
  };
  const plant = (value: string, [tokens, active]: string[]) =>
    redis('MSET', keyOf(value, 'tokens'), tokens, keyOf(value, 'active'), active);
  const sealed = (part: string, value: unknown) =>
    seal('made', keyOf('made', part), Buffer.from(JSON.stringify(value)));
  const later = Date.now() + 60_000;

  await plant('copied', entries);
  await plant('made', [
    sealed('tokens', {
      accessToken: customer.token,
      refreshToken: customer.refreshToken,
      renewAtMs: later,
      endsAtMs: later,
    }),
    sealed('active', Date.now()),
  ]);

  const everything = [
    ...(await redis<string[]>('KEYS', 'web_session:*')),
    ...entries,
    atob(entries[0]),
  ].join();
  expect(everything).not.toMatch(new RegExp(`${cookie}|eyJhbGci|accessToken`));
  expect(await redis('PTTL', keyOf(cookie, 'tokens'))).toBeGreaterThan(0);
  for (const value of ['copied', 'made', keyOf(cookie, '').split(':')[2]])
    expect(await userWith(value)).toBeNull();
  expect(await userWith(cookie)).toMatchObject({ email: customer.email });
});

it('answers 503 while Redis hangs, and has then signed out only the one who asked for that', async () => {
  const [staying, leaving] = await times(2, async () => behindBalancer(await product.customer()));

  const bringBack = await REDIS_OUTAGES.hung();
  await staying.fetch('get', '/api/v1/wallets').expect(503);
  await leaving.fetch('post', '/logout').expect(503);
  await bringBack();

  await eventually(() => times(2, () => staying.fetch('get', '/api/v1/wallets').expect(200)));
  expect(await leaving.user()).toBeNull();
});

it("lets someone take their time over Keycloak's pages, and nobody in by its session alone", async () => {
  const left = await behindBalancer(await product.customer());
  left.cookies.delete('wallet-app');
  const slow = new WebVisitor({ gatewayUrl: balancer.url }, 'app');
  const changePage = await slow.callbackFrom(
    await slow.loginAddress({ action: 'UPDATE_PASSWORD' }),
    await product.customer(),
  );
  await sleep(22_000);

  const password = 'another password for tests';
  const callback = await slow.submit(changePage, { 'password-new': password, 'password-confirm': password });
  const page = await left.loginAddress();
  expect((await left.visit(page.href)).text).toContain('id="password"');
  page.searchParams.delete('prompt');
  const unasked = (await left.visit(page.href)).headers.location;

  expect((await slow.visit(callback.href)).headers.location).toBe('/app/');
  expect((await left.visit(unasked)).headers.location).toBe('/app/?signInError=refused');
  expect(await left.user()).toBeNull();
});

it('lets no staff role into the app, even if its client is changed to carry one', async () => {
  await stack.keycloak.call('PUT', client, { fullScopeAllowed: true });
  afterTest(() => stack.keycloak.call('PUT', client, { fullScopeAllowed: false }));
  const signIn = (person: object) => new WebVisitor({ gatewayUrl: balancer.url }, 'app').signIn(person);

  expect(await signIn(await product.customer({ roles: ['wf-support'] }))).toBe('/app/?signInError=refused');
  expect(await signIn(await product.customer())).toBe('/app/');
});

it('fails no sign-in and no logout when the client secret is rotated', async () => {
  const customer = await product.customer();
  const [leaving, arriving] = gateways.map(
    ({ url }) => new WebVisitor({ gatewayUrl: url }, 'app', balancer.url),
  );
  const sessions = async () =>
    stack.keycloak.get(`/users/${await stack.keycloak.idOf(customer.email)}/sessions`);
  await leaving.signIn(customer);
  const callback = await arriving.callbackFrom(await arriving.loginAddress(), customer);
  expect(await sessions()).toHaveLength(3);
  const { value } = JSON.parse(await stack.keycloak.call('POST', `${client}/client-secret`));
  await stack.vault.setSecrets('gateway', { Web__AppClientSecret: value });
  afterTest(reloadSecrets);

  await arriving.visit(callback.href);
  await leaving.fetch('post', '/logout').expect(204);

  expect(await arriving.user()).toMatchObject({ email: customer.email });
  expect(await sessions()).toHaveLength(2);
});
