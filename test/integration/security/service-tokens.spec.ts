import { inspect } from 'node:util';
import { HttpService } from '@nestjs/axios';
import axios from 'axios';
import { pollUntil } from '@app/dev-stack';
import { ServiceHttpModule } from '@app/security';
import { times } from '../../harness';
import { MockIssuer } from '../../harness/mock.issuer';
import { MockServer } from '../../harness/mock.server';
import { MockVault } from '../../harness/mock.vault';
import { holdClock, logs, securedApp, started } from './secured.app';

const WAIT = { timeoutMs: 10_000 };

beforeEach(holdClock);

const tokensAt = ({ received }: MockServer) =>
  received.map(({ headers }) => headers.authorization?.replace('Bearer ', ''));
const everythingIn = (value: unknown) =>
  inspect(value, { depth: null, showHidden: true, maxStringLength: null });

async function caller(settings = {}) {
  const [issuer, callee] = [await started(new MockIssuer()), await started(new MockServer())];
  const { app } = await securedApp({
    issuer,
    imports: [ServiceHttpModule.register({ origins: [callee.url] })],
    settings: { Keycloak__ClientId: 'shop-client', Keycloak__ClientSecret: issuer.clientSecret, ...settings },
  });
  const http = app.get(HttpService).axiosRef;
  const call = () => http.post(`${callee.url}/orders`, { item: 1 });
  const expectNoSecretIn = (value: unknown) => {
    for (const secret of [issuer.clientSecret, ...issuer.serviceTokens]) {
      expect(everythingIn(value) + logs()).not.toContain(secret);
    }
  };
  return { issuer, callee, http, call, expectNoSecretIn };
}

describe('a service token', () => {
  it("comes from one client-credentials grant for 200 calls at once, with the service's own id", async () => {
    const { issuer, callee, call } = await caller();
    await times(200, call);

    const grants = issuer.received.filter(({ path }) => path.endsWith('/token'));
    expect(grants.map(({ body }) => Object.fromEntries(new URLSearchParams(body)))).toEqual([
      { grant_type: 'client_credentials', client_id: 'shop-client', client_secret: issuer.clientSecret },
    ]);
    expect(tokensAt(callee)).toEqual(Array(200).fill(issuer.serviceTokens[0]));
  });

  it.each([
    [300, 240],
    [70, 30],
    [20, 20],
  ])('that lives %d s is renewed after %d s, and no sooner', async (lifeSeconds, keptSeconds) => {
    const { issuer, callee, call } = await caller();
    issuer.serviceTokenSeconds = lifeSeconds;
    await call();
    jest.advanceTimersByTime(keptSeconds * 1000 - 1);
    for (let n = 0; n < 5; n++) await call();
    expect(issuer.count('/token')).toBe(1);

    jest.advanceTimersByTime(1);
    const usesSecond = () => call().then(() => tokensAt(callee).at(-1) === issuer.serviceTokens[1]);
    expect(await pollUntil(usesSecond, WAIT)).toBe(true);
    expect(issuer.count('/token')).toBe(2);
  });

  it('serves while its renewal fails, until it expires; calls then fail with 503 and are not sent', async () => {
    const { issuer, callee, call, expectNoSecretIn } = await caller();
    await call();
    issuer.down = true;
    jest.advanceTimersByTime(299_999);
    await call();
    expect(await pollUntil(() => logs().includes('No service token for shop-client'), WAIT)).toBe(true);
    await call();

    jest.advanceTimersByTime(1);
    const error = await call().catch((thrown) => thrown);
    expect(error.getStatus()).toBe(503);
    expect(tokensAt(callee)).toEqual(Array(3).fill(issuer.serviceTokens[0]));
    expectNoSecretIn(error);

    issuer.down = false;
    jest.advanceTimersByTime(500);
    await call();
    expect(tokensAt(callee).at(-1)).toBe(issuer.serviceTokens[1]);
  });

  it.each([
    ['is refused', 'a-stale-secret', 'Keycloak answered 401 unauthorized_client', 1],
    ['is not set', '', 'Keycloak__ClientSecret is not set', 0],
  ])('cannot be had if the secret %s: 503, a logged reason, no flood', async (_, secret, reason, grants) => {
    const { issuer, callee, call } = await caller({ Keycloak__ClientSecret: secret });
    for (let n = 0; n < 5; n++) await expect(call()).rejects.toMatchObject({ status: 503 });

    expect(logs()).toContain(reason);
    expect(logs()).not.toContain('a-stale-secret');
    expect(callee.received).toEqual([]);
    expect(issuer.count('/token')).toBe(grants);
  });

  it('is had with no failed call after the secret is rotated, by reading Vault again', async () => {
    const vault = await started(new MockVault());
    const { issuer, call } = await caller(vault.tokenLogin);
    await call();
    expect(vault.count('/shop')).toBe(1);

    issuer.clientSecret = 'the-rotated-secret';
    vault.secrets.shop = { Keycloak__ClientSecret: issuer.clientSecret };
    jest.advanceTimersByTime(300_000);
    await times(20, call);

    expect(vault.count('/shop')).toBe(2);
    expect(issuer.serviceTokens).toHaveLength(2);
  });
});

describe('after a 401', () => {
  it('50 calls renew the token once between them, and each is sent again whole', async () => {
    const { issuer, callee, call } = await caller();
    callee.answer = ({ headers, body }) =>
      headers.authorization.endsWith(issuer.serviceTokens[0]) ? { status: 401 } : { body: JSON.parse(body) };

    const answers = await times(50, call);

    expect(answers.map(({ data }) => data)).toEqual(Array(50).fill({ item: 1 }));
    expect(issuer.count('/token')).toBe(2);
  });

  it('a second 401 is the answer, and costs no further token', async () => {
    const { issuer, callee, call } = await caller();
    callee.answer = () => ({ status: 401 });
    await expect(call()).rejects.toMatchObject({ response: { status: 401 } });
    callee.answer = () => ({});
    await call();

    const [first, second] = issuer.serviceTokens;
    expect(tokensAt(callee)).toEqual([first, second, second]);
  });

  it('from one callee while Keycloak is down, the token still serves the others', async () => {
    const { issuer, callee, http, call } = await caller();
    await call();
    issuer.down = true;
    callee.answer = ({ path }) => ({ status: path === '/misconfigured' ? 401 : 200 });

    await expect(http.get(`${callee.url}/misconfigured`)).rejects.toMatchObject({ status: 503 });
    await expect(call()).resolves.toMatchObject({ status: 200 });
  });
});

describe('the token stays', () => {
  it("with the configured origins and the realm's admin API", async () => {
    const { issuer, callee, http } = await caller();
    const stranger = await started(new MockServer());
    await http.get(`${issuer.url}/admin/realms/wallet-realm/users`);
    expect(tokensAt(issuer).at(-1)).toBe(issuer.serviceTokens[0]);
    issuer.received = [];

    await http.get(stranger.url);
    await http.get(`${stranger.url}/?next=${callee.url}/`, { baseURL: callee.url });
    await http.get(`${issuer.url}/admin/realms/wallet-realm-2/users`);
    await http.get(`${issuer.url}/admin/realms/wallet-realm/../master/users`);
    await http.get(`${issuer.url}/realms/wallet-realm/account`);
    await axios.get(callee.url);

    expect([stranger, issuer, callee].flatMap(tokensAt)).toEqual(Array(6).fill(undefined));
  });

  it('off a redirect, whether it leads away from a service or to one', async () => {
    const { callee, http } = await caller();
    const stranger = await started(new MockServer());
    const redirectTo = (location) => () => ({ status: 307, headers: { location } });

    callee.answer = redirectTo(stranger.url);
    await expect(http.get(callee.url, { maxRedirects: 5 })).rejects.toMatchObject({ status: 307 });
    expect(stranger.received).toEqual([]);

    Object.assign(callee, { answer: () => ({}), received: [] });
    stranger.answer = redirectTo(callee.url);
    await http.get(stranger.url);
    expect(tokensAt(callee)).toEqual([undefined]);
  });

  it('away from a proxy that the environment names', async () => {
    const proxy = await started(new MockServer());
    const { issuer, callee, call } = await caller({ http_proxy: proxy.url });
    await call();
    expect(tokensAt(callee)).toEqual(issuer.serviceTokens);
    expect(proxy.received).toEqual([]);
  });

  it.each([
    ['an answer', () => ({})],
    ['a refusal', () => ({ status: 403 })],
    ['a failure', () => ({ status: 500 })],
    ['a cut connection', () => 'hang up'],
    ['a time-out', () => new Promise(() => undefined)],
  ])('out of what the calling code gets from %s, which is not tried again', async (_, answer) => {
    const { issuer, callee, http, expectNoSecretIn } = await caller();
    Object.assign(callee, { answer });
    const outcome = await http.get(callee.url, { timeout: 1_000 }).catch((thrown) => thrown);

    expect(await pollUntil(() => callee.received.length > 0, WAIT)).toBe(true);
    expect(tokensAt(callee)).toEqual([issuer.serviceTokens[0]]);
    expectNoSecretIn(outcome);
  });

  it('out of the error of a call that is cancelled', async () => {
    const { callee, http, expectNoSecretIn } = await caller();
    const cancel = new AbortController();
    callee.answer = () => new Promise(() => cancel.abort());
    const error = await http.get(callee.url, { signal: cancel.signal }).catch((thrown) => thrown);

    expect(error.code).toBe('ERR_CANCELED');
    expectNoSecretIn(error);
  });
});
