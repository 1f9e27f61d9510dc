import { randomUUID } from 'node:crypto';
import request from 'supertest';
import { eventually, newPerson, tally, times } from '../../harness';
import { bodyOf } from '../../harness/back-office';
import { MockIssuer, newKey, nowSeconds } from '../../harness/mock.issuer';
import { expectProblem } from '../../harness/problem.checks';
import { head, RawConnection } from '../../harness/raw.client';
import { mockedGateway } from './mocked.gateway';
import { realGateway } from './real.gateway';

describe('an office behind one address, with limits per caller', () => {
  // An empty setting is an absent one.
  const gateway = realGateway('monolith', {
    RateLimit__General: '',
    RateLimit__Auth: '',
    RateLimit__PerCaller: '300',
  });
  const office = () => request.agent(gateway.url).set('x-forwarded-for', '203.0.113.1');
  const logIn = (body: object) => office().post('/api/v1/auth/login').send(body);
  const read = (token: string) => office().get('/api/v1/wallets').auth(token, { type: 'bearer' });

  it('lets thirty people sign in, refresh and work, while the one who floods is stopped and named', async () => {
    const { product } = gateway;
    // Ten sign in from the office, which is a minute's worth. The others did so earlier.
    const sessions = await times(30, async (index) => {
      const person = newPerson();
      const elsewhere = { 'x-forwarded-for': `198.51.100.${index}` };
      await product.anonymous.post('/auth/register', person).set(elsewhere).expect(201);
      const login = logIn({ username: person.email, password: person.password });
      return bodyOf(index < 10 ? login : login.set(elsewhere));
    });
    const flooder = sessions[0].access_token;
    const work = async (index: number) => {
      const { access_token } = await bodyOf(logIn({ refresh_token: sessions[index].refresh_token }));
      return times(5, () => read(access_token));
    };
    const flood = async () => {
      const answers = [];
      while (answers.length < 400) answers.push(...(await times(50, () => read(flooder))));
      return answers;
    };

    const [flooded, worked] = await Promise.all([flood(), times(29, (index) => work(index + 1))]);

    expect(tally(worked.flat())).toEqual({ 200: 145 });
    expect(tally(flooded)).toEqual({ 200: 300, '429 rate_limited': 100 });
    const refusal = await read(flooder).set('x-request-id', 'flood').expect('retry-after', /^\d+$/);
    expect(refusal.body.detail).toContain('from this login');
    const { sub } = JSON.parse(Buffer.from(flooder.split('.')[1], 'base64url').toString());
    await eventually(() =>
      expect(product.logs().filter(({ requestId }) => requestId === 'flood')).toMatchObject([
        { status: 429, reason: 'rate_limited', caller: sub, address: '203.0.113.1' },
      ]),
    );
  });
});

describe('a gateway with limits per caller', () => {
  const issuer = new MockIssuer();
  const foreignKey = { ...newKey(), kid: issuer.key.kid };
  const settings: Record<string, string> = {
    RateLimit__General: '3',
    RateLimit__Auth: '2',
    RateLimit__PerCaller: '5',
    Http__MaxInFlight: '120',
  };
  beforeAll(async () => void (settings.Keycloak__BaseUrl = (await issuer.start()).url));
  afterAll(() => issuer.stop());
  const gateway = mockedGateway(settings);

  let addresses = 0;
  const newAddress = () => `198.51.100.${(addresses += 1)}`;
  const from = (address: string, token?: string) =>
    request
      .agent(gateway.url)
      .set({ 'x-forwarded-for': address, ...(token && { authorization: `Bearer ${token}` }) });
  const get = (address: string, token?: string) => from(address, token).get('/api/v1/wallets');
  const forged = (claims = {}) => issuer.token(claims, { key: foreignKey });

  it("counts all of a caller's tokens and addresses together, and nothing against the addresses", async () => {
    const [sub, home, work] = [randomUUID(), newAddress(), newAddress()];

    const answers = await times(8, (index) => get(index % 2 ? home : work, issuer.token({ sub })));

    expect(tally(answers)).toEqual({ 200: 5, '429 rate_limited': 3 });
    expect(tally(await times(4, () => get(work)))).toEqual({ 200: 3, '429 rate_limited': 1 });
    await get(work, issuer.token()).expect(200).expect('x-ratelimit-limit', '5');
  });

  it.each([
    ['forged', (sub) => forged({ sub })],
    [
      'unsigned',
      (sub) => issuer.token({ sub }, { header: { alg: 'none' }, signature: () => Buffer.alloc(0) }),
    ],
    ['expired', (sub) => issuer.token({ sub, exp: nowSeconds() - 60 })],
    ["another API's", (sub) => issuer.token({ sub, aud: 'another-api' })],
    ['ID', (sub) => issuer.token({ sub, typ: 'ID' })],
    ['malformed', () => randomUUID()],
  ])('counts %s tokens against the address, and not against whom they name', async (_, tokenOf) => {
    const [sub, address] = [randomUUID(), newAddress()];

    expect(tally(await times(6, () => get(address, tokenOf(sub))))).toEqual({
      200: 3,
      '429 rate_limited': 3,
    });

    await get(address).expect(429);
    await get(address, issuer.token({ sub })).expect(200).expect('x-ratelimit-remaining', '4');
  });

  it('counts a token against the address once its session has ended', async () => {
    const [sid, address] = [randomUUID(), newAddress()];
    const token = issuer.token({ sid });
    const events = { 'http://schemas.openid.net/event/backchannel-logout': {} };
    await get(address, token).expect('x-ratelimit-limit', '5');

    await request(gateway.product.addresses.privateUrls.gateway)
      .post('/backchannel-logout')
      .type('form')
      .send({ logout_token: issuer.token({ typ: 'Logout', aud: 'wallet-client', events, sid }) })
      .expect(200);

    await get(address, token).expect('x-ratelimit-limit', '3');
  });

  it('verifies no new token of an address that has sent 100 different bad ones, and still knows the others', async () => {
    const [address, known, expired] = [newAddress(), issuer.token(), issuer.token({ exp: 1 })];
    for (let sent = 0; sent < 99; sent += 1) await get(address, `${known}${sent}`);
    await get(address, known).expect(200);
    const patient = newAddress();
    for (let sent = 0; sent < 101; sent += 1) await get(patient, expired);

    await get(address, forged()).expect(429);

    await get(address, issuer.token()).expect(429);
    await get(address, known).expect(200);
    await get(patient, issuer.token()).expect(200);
  });

  it('counts passwords per address whatever token comes with them, and not what it refuses', async () => {
    const [address, token] = [newAddress(), issuer.token()];
    const register = (as: string) => from(address, as).post('/api/v1/auth/register').send({});
    await times(2, () => register(issuer.token()).expect(200));

    expectProblem(await register(token), 429, 'rate_limited');

    await get(address, token).expect(200).expect('x-ratelimit-remaining', '4');
  });

  it("gives a caller places of their own in flight, and an address's callers half of all", async () => {
    const [address, first, second] = [newAddress(), issuer.token(), issuer.token()];
    const stall = (token: string) =>
      Array.from({ length: 50 }, () => {
        const headers = { 'content-length': 9, 'x-forwarded-for': address, authorization: `Bearer ${token}` };
        return new RawConnection(gateway.url).write(head('POST', '/api/v1/auth/login', headers));
      });
    const refused = (stalled: RawConnection[]) =>
      stalled.filter(({ received }) => received.includes(' 429 '));

    // A caller's share is an address's: the minute's 3 requests, and 40 for assets.
    const stalled = stall(first);
    await eventually(() => expect(refused(stalled)).toHaveLength(7));
    await get(address, second).expect(200);
    await get(address).expect(200);

    stalled.push(...stall(second));
    await eventually(() => expect(refused(stalled)).toHaveLength(100 - 60));
    await get(address, issuer.token()).expect(429);
    await get(newAddress(), issuer.token()).expect(200);

    for (const connection of stalled) connection.hangUp();
    await eventually(() => get(address, first).expect(200));
  });
});
