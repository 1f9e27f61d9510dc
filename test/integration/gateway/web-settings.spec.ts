import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import request from 'supertest';
import { eventually, newPerson, tally, TEST_SETTINGS, times } from '../../harness';
import { MockServer } from '../../harness/mock.server';
import { signedIn, WebVisitor } from '../../harness/web.visitor';
import { realGateway } from './real.gateway';

const CONSOLE = 'https://console.invalid';
const IDLE_SECONDS = 5;

const gateway = realGateway('monolith', { RateLimit__General: '' });
const folder = mkdtempSync(join(tmpdir(), 'wallet-logo-'));
/** Stands between the second gateway and the identity stand-in, and can change the tokens' answers. */
const identity = new MockServer();
const wallet = new MockServer();
let changeTokens: (answer: object) => object;
/** A gateway of its own, whose console has a host name, and whose wallet service is a mock. */
let second: { gatewayUrl: string };

async function person(roles: string[]) {
  const made = newPerson();
  await gateway.product.keycloak.ensureUser({ ...made, roles });
  return made;
}

const refreshes = () =>
  identity.received.filter(({ body }) => body.includes('grant_type=refresh_token')).length;

beforeAll(async () => {
  const { product, sandbox } = gateway;
  await Promise.all([identity.start(), wallet.start()]);
  identity.answer = async ({ path, body, headers }) => {
    const sent = body ? { method: 'POST', body, headers: { 'content-type': headers['content-type'] } } : {};
    const answer = await fetch(product.addresses.identity.baseUrl + path, { ...sent, redirect: 'manual' });
    const json = await answer.json().catch(() => undefined);
    return { status: answer.status, body: json?.access_token ? changeTokens(json) : json };
  };
  const [{ id }] = await product.keycloak.get<{ id: string }[]>('/clients?clientId=console-client');
  await product.keycloak.call('PUT', `/clients/${id}`, { redirectUris: [`${CONSOLE}/console/callback`] });
  writeFileSync(join(folder, 'logo.PNG'), 'an image');
  changeTokens = (answer) => answer;
  const { url } = await sandbox.replica('gateway', {
    ...TEST_SETTINGS,
    Keycloak__BaseUrl: identity.url,
    Wallet__Url: wallet.url,
    Web__ConsoleOrigin: CONSOLE,
    Web__ConsoleIdleSeconds: String(IDLE_SECONDS),
    Web__Name: '<Pay> & "Go" $& __NONCE__',
    Web__Colour: '0CA678',
    Web__LogoFile: join(folder, 'logo.PNG'),
  });
  second = { gatewayUrl: url };
});

beforeEach(() => {
  changeTokens = (answer) => answer;
  Object.assign(identity, { down: false, received: [] });
});

afterAll(async () => {
  await Promise.all([identity.stop(), wallet.stop()]);
  rmSync(folder, { recursive: true });
});

/** Its login page is the first gateway's, which is where the realm says that it is. */
async function signInThroughSecond(visitor: WebVisitor, who: object) {
  const callback = await new WebVisitor(gateway.product.addresses, visitor.app).callbackFrom(
    await visitor.loginAddress(),
    who,
  );
  return (await visitor.visit(callback.href)).headers.location;
}

async function visitorOfSecond(app: 'app' | 'console', role: string) {
  const visitor = new WebVisitor(second, app, app === 'app' ? gateway.url : CONSOLE);
  expect(await signInThroughSecond(visitor, await person([role]))).toBe(`/${app}/`);
  return visitor;
}

describe('a console with an HTTPS host name of its own', () => {
  it('has a secure cookie that only that host can set', async () => {
    const visitor = await visitorOfSecond('console', 'wf-support');

    expect(visitor.answers.flatMap(({ headers }) => headers['set-cookie'] ?? [])).toEqual([
      expect.stringMatching(
        /^__Host-wallet-console-[\w-]+=[^;]+; Max-Age=1800; Path=\/; HttpOnly; Secure; SameSite=Lax$/,
      ),
      expect.stringMatching(
        /^__Host-wallet-console-[\w-]+=; Max-Age=0; Path=\/; HttpOnly; Secure; SameSite=Lax$/,
      ),
      expect.stringMatching(/^__Host-wallet-console=[^;]+; Path=\/; HttpOnly; Secure; SameSite=Strict$/),
    ]);
    await visitor.fetch('post', '/api/v1/admin/wallets').set('origin', gateway.url).expect(403);
    await visitor.fetch('post', '/api/v1/admin/wallets').expect(200);
  });

  it('is served at that name alone, and the app at every other', async () => {
    const statusesAt = (host: string) =>
      times(
        2,
        async (n) => (await request(second.gatewayUrl).get(['/console/', '/app/'][n]).set({ host })).status,
      );

    for (const host of ['console.invalid', 'Console.invalid:443'])
      expect(await statusesAt(host)).toEqual([200, 404]);
    for (const host of [new URL(gateway.url).host, 'other.invalid', 'console.invalid:8443', 'no host'])
      expect(await statusesAt(host)).toEqual([404, 200]);
  });
});

it("moves a sign-in that was begun at another name to the application's own, once", async () => {
  const { headers } = await request(second.gatewayUrl).get('/app/login?returnTo=/app/send').expect(302);

  expect(headers.location).toBe(`${gateway.url}/app/login?moved&returnTo=%2Fapp%2Fsend`);
  await request(second.gatewayUrl)
    .get('/app/login?moved')
    .expect('location', /openid-connect\/auth/);
});

it('forwards a token to a service, and no cookie of ours to anyone', async () => {
  const visitor = await visitorOfSecond('app', 'wf-customer');
  const cookie = `KEYCLOAK_SESSION=a; ${visitor.cookieHeader}; __Host-wallet-console-abc=b; wallet-apple=c`;
  wallet.received = [];

  await visitor.fetch('get', '/api/v1/wallets?limit=1').expect(200);
  await request(second.gatewayUrl).get('/api/v1/wallets').set({ cookie });
  await request(second.gatewayUrl).get('/realms/wallet-realm/account').set({ cookie });

  expect(wallet.received[0]).toMatchObject({
    path: '/api/v1/wallets?limit=1',
    headers: { authorization: expect.stringMatching(/^Bearer eyJ/) },
  });
  const forwarded = [...wallet.received, identity.received.find(({ path }) => path.endsWith('/account'))];
  const others = 'KEYCLOAK_SESSION=a; wallet-apple=c';
  expect(forwarded.map(({ headers }) => headers.cookie)).toEqual([undefined, others, others]);
});

it("ends a session that is idle, where a page's polling is no activity and a person's request is", async () => {
  const support = await person(['wf-support']);
  const [polling, working] = [0, 1].map(() => new WebVisitor(second, 'console', CONSOLE));
  await Promise.all([polling, working].map((visitor) => signInThroughSecond(visitor, support)));
  const poll = async (visitor: WebVisitor) =>
    (await visitor.fetch('get', '/session').set('x-background', '1')).body.user;
  expect(await poll(polling)).not.toBeNull();

  await eventually(async () => {
    await working.user();
    expect(await poll(polling)).toBeNull();
  });
  await sleep(IDLE_SECONDS * 100);

  expect(identity.count('/logout')).toBe(1);
  expect([await polling.user(), await poll(working)]).toEqual([
    null,
    expect.objectContaining({ email: support.email }),
  ]);
});

describe('a token that is due', () => {
  const dueAtOnce = () => {
    changeTokens = (answer) => {
      changeTokens = (next) => next;
      return { ...answer, expires_in: 0 };
    };
  };

  it('is renewed once for many requests', async () => {
    dueAtOnce();
    const visitor = await visitorOfSecond('app', 'wf-customer');
    wallet.received = [];

    expect(tally(await times(30, () => visitor.fetch('get', '/api/v1/wallets')))).toEqual({ 200: 30 });

    await eventually(async () => {
      await visitor.fetch('get', '/api/v1/wallets').expect(200);
      expect(new Set(wallet.received.map(({ headers }) => headers.authorization)).size).toBe(2);
    });
    expect(refreshes()).toBe(1);
  });

  it('serves on while Keycloak is down, and so does logout', async () => {
    dueAtOnce();
    const visitor = await visitorOfSecond('app', 'wf-customer');
    const cookie = visitor.cookieHeader;
    identity.down = true;

    await eventually(async () => {
      await visitor.fetch('get', '/api/v1/wallets').expect(200);
      expect(refreshes()).toBeGreaterThan(1);
    });
    await visitor.fetch('post', '/logout').expect(204);

    await request(second.gatewayUrl)
      .get('/app/session')
      .set({ cookie, 'x-requested-with': 'fetch' })
      .expect(/"user":null/);
    await eventually(async () =>
      expect((await visitor.visit('/app/login')).headers.location).toBe('/app/?signInError=unavailable'),
    );
    identity.down = false;
    await eventually(async () =>
      expect((await visitor.visit('/app/login')).headers.location).toContain('/auth?'),
    );
  });

  it('ends its session if Keycloak refuses to renew it', async () => {
    changeTokens = (answer) => ({
      ...answer,
      expires_in: 0,
      refresh_token: 'one that Keycloak does not know',
    });
    const visitor = await visitorOfSecond('app', 'wf-customer');

    await eventually(async () => expect(await visitor.user()).toBeNull());
  });
});

it("accepts no token of another client as a session's", async () => {
  changeTokens = (answer) => ({ ...answer, access_token: gateway.product.admin.token });
  const visitor = new WebVisitor(second, 'console', CONSOLE);

  expect(await signInThroughSecond(visitor, await person(['wf-support']))).toBe(
    '/console/?signInError=refused',
  );
});

it('gives each signed-in person 300 requests a minute of their own, and a refused sign-in a page', async () => {
  const { addresses } = gateway.product;
  const support = await times(2, () => person(['wf-support']));
  const [flooder, colleague] = await times(2, async (n) => signedIn(addresses, 'app', support[n]));
  const from = (visitor: WebVisitor) =>
    visitor.fetch('get', '/session').set('x-forwarded-for', '203.0.113.7');
  const flood = async (visitor: WebVisitor, count: number) =>
    tally(
      (
        await times(10, async () => {
          const answers = [];
          while (answers.length < count / 10) answers.push(await from(visitor));
          return answers;
        })
      ).flat(),
    );

  expect(await flood(flooder, 310)).toEqual({ 200: 300, '429 rate_limited': 10 });
  expect(await flood(new WebVisitor(addresses, 'app'), 70)).toEqual({ 200: 60, '429 rate_limited': 10 });

  await from(colleague).expect(200);
  const office = { 'x-forwarded-for': '203.0.113.7', accept: 'text/html' };
  await request(gateway.url)
    .get('/app/login')
    .set(office)
    .expect(429, /Please wait a moment/);
  await flooder.fetch('post', '/logout').set(office).expect(204);
});

it('takes the name, the colour and the logo from the settings, as text', async () => {
  for (const app of ['app', 'console']) {
    const host = `${app}.invalid`;
    const { text } = await request(second.gatewayUrl).get(`/${app}/`).set({ host }).expect(200);

    expect(text).toContain('&#60;Pay&#62; &#38; &#34;Go&#34; $&#38; __NONCE__');
    expect(text).toContain('#0ca678');
    const logo = await request(second.gatewayUrl)
      .get(`/${app}/logo`)
      .set({ host })
      .expect('content-type', 'image/png');
    expect(logo.body.toString()).toBe('an image');
  }
});

it('leads from / to both applications and to Swagger UI, and without Web__Apps serves neither', async () => {
  const { text } = await request(gateway.url).get('/').expect(200);
  const { url } = await gateway.sandbox.replica('gateway', { Web__Apps: '' });

  expect([...text.matchAll(/<a href="([^"]+)"/g)].map(([, href]) => href)).toEqual([
    `${gateway.url}/app/`,
    `${gateway.url}/console/`,
    '/docs',
  ]);
  await request(url).get('/').expect(302).expect('location', '/docs');
  for (const path of ['/app/', '/console/login', '/app/api/v1/wallets'])
    await request(url).get(path).expect(404);
});
