import request from 'supertest';
import { freePort, TOPOLOGIES } from '@app/dev-stack';
import { eventually, newPerson, tally, times } from '../../harness';
import { readMetrics, total } from '../../harness/metrics.reader';
import { expectProblem } from '../../harness/problem.checks';
import { realGateway } from './real.gateway';

const TAKE_A_PASSWORD = [
  '/api/v1/auth/login',
  '/api/v2/auth/login',
  '/api/v1/auth/login?a=b',
  '/api/v1/auth/register',
  '/api/v1/customers',
  '/realms/wallet-realm/protocol/openid-connect/token',
  '/realms/wallet-realm/protocol/openid-connect/token/',
  '/realms/wallet-realm/login-actions/authenticate',
];
const MAIL_OR_LINK = [
  '/api/v1/auth/password-reset',
  '/api/v2/auth/verification-email/',
  '/api/v1/customers/me',
];
const TOKEN = '/realms/wallet-realm/protocol/openid-connect/token';
const OTHERS = ['/api/v1/wallets', '/api/v1/transactions', '/api/v1/admin/fraud/rules', '/nowhere', '/a%2fb'];

const refused = (answers: Parameters<typeof tally>[0]) => tally(answers)['429 rate_limited'] ?? 0;

describe.each(['monolith', 'split'] as const)('the default rate limits of the %s', (topology) => {
  // An empty setting is an absent one.
  const gateway = realGateway(topology, {
    RateLimit__General: '',
    RateLimit__Auth: '',
    Gateway__TrustedProxies: '127.0.0.1,10.0.0.0/8',
  });
  const from = (address: string) => request.agent(gateway.url).set('x-forwarded-for', address);
  const useUp = async (address: string) =>
    expect(refused(await times(60, (index) => from(address).get(OTHERS[index % OTHERS.length])))).toBe(0);

  it('refuse request 61 of an address over all routes together, and not those of its neighbour', async () => {
    await useUp('203.0.113.1');

    for (const path of OTHERS) {
      const answer = await from('203.0.113.1').get(path);
      expectProblem(answer, 429, 'rate_limited');
      expect(answer.headers['retry-after']).toMatch(/^([1-9]|[1-5]\d|60)$/);
    }
    await from('203.0.113.1').post('/api/v1/auth/login').expect(429);
    await from('203.0.113.2').get('/api/v1/wallets').expect(401);
  });

  it("count signed-in people against their address, and answer a browser's navigation with a page", async () => {
    const people = [gateway.product.officer, gateway.product.support];
    const read = (index: number) =>
      people[index % 2].get('/admin/wallets').set('x-forwarded-for', '203.0.113.30');
    const open = (accept: string) =>
      from('203.0.113.30')
        .get('/realms/wallet-realm/protocol/openid-connect/auth')
        .set({ accept })
        .expect(429);

    expect(refused(await times(61, read))).toBe(1);

    const { type, text, headers } = await open(
      'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8',
    );
    expect(type).toBe('text/html');
    expect(text).toContain(`Wait ${headers['retry-after']} seconds`);
    expect(text).toContain(headers['x-request-id']);
    for (const ofProgram of [
      '*/*',
      'application/json, text/html',
      'text/html, image/gif, image/jpeg, */*; q=.2',
    ])
      expectProblem(await open(ofProgram), 429, 'rate_limited');
  });

  it('let exactly 60 of 100 parallel requests through', async () => {
    expect(refused(await times(100, () => from('203.0.113.3').get('/api/v1/wallets')))).toBe(40);
  });

  it('refuse login 11 by any path, create no account, and do not count what they refuse', async () => {
    const client = () => from('203.0.113.4');
    const person = newPerson();
    expect(
      refused(
        await times(10, (index) =>
          client()
            .post(TAKE_A_PASSWORD[index % 8])
            .send({}),
        ),
      ),
    ).toBe(0);

    for (const path of [...TAKE_A_PASSWORD, ...MAIL_OR_LINK]) {
      await client().post(path).send(person).expect(429).expect('retry-after', /^\d+$/);
    }

    expect(refused(await times(51, () => client().get('/api/v1/wallets')))).toBe(1);
    await from('203.0.113.5').post('/api/v1/auth/register').send(person).expect(201);
  });

  it('count a refresh, by any path, only against the general limit', async () => {
    const client = () => from('203.0.113.20');
    const { email: username, password, refreshToken } = await gateway.product.customer();
    const grant = { grant_type: 'refresh_token', client_id: 'wallet-client' };
    const ways = [
      (refresh_token) => client().post('/api/v1/auth/login').send({ refresh_token }),
      (refresh_token) =>
        client()
          .post('/api/v1/auth/login')
          .type('form')
          .send({ ...grant, refresh_token }),
      (refresh_token) =>
        client()
          .post(TOKEN)
          .type('form')
          .send({ ...grant, refresh_token }),
    ];
    for (let turn = 0, token = refreshToken; turn < 33; turn += 1)
      token = (await ways[turn % 3](token).expect(200)).body.refresh_token;

    await client().post('/api/v1/auth/login').send({ username, password }).expect(200);
    expect(refused(await times(27, () => client().get('/api/v1/wallets')))).toBe(1);
  });

  it('take no password that is dressed up as a refresh', async () => {
    const client = () => from('203.0.113.21');
    await times(10, () => client().post('/api/v1/auth/login').send({}));

    for (const [path, form] of [
      [TOKEN, 'grant_type=password&grant_type=refresh_token&username=a&password=b'],
      [TOKEN, 'grant_type=refresh_token&grant%5Ftype=password'],
      [TOKEN, 'grant_type=refresh_token&scope=a;grant_type=password'],
      [TOKEN, 'grant_type=refresh_token&password=b'],
      [`${TOKEN}?grant_type=password`, 'grant_type=refresh_token'],
      ['/realms/wallet-realm/login-actions/authenticate', 'grant_type=refresh_token'],
      ['/api/v1/auth/login', 'grant_type=refresh_token&grant_type=password&username=a&password=b'],
      ['/api/v1/auth/login', 'refresh_token=a&username=a&password=b'],
    ]) {
      expect([form, (await client().post(path).type('form').send(form)).status]).toEqual([form, 429]);
    }
  });

  it('take no password by a spelling that the login limit would miss', async () => {
    const { email: username, password } = await gateway.product.customer();
    const logIn = (path: string) => from('203.0.113.6').post(path).send({ username, password });

    await logIn('/api/v1/auth/login').expect(200);
    for (const path of [
      '/api/v1/auth/%6cogin',
      '/api/v%31/auth/login',
      '/api/v1/auth/login;a',
      '/api//v1/auth/login',
    ]) {
      await logIn(path).expect(400);
    }
    for (const path of ['/api/v1/auth/LOGIN', '/api/v1a/auth/login', '/api/v/auth/login'])
      await logIn(path).expect(404);
  });

  it('count IPv6 by /64, and IPv4 alike in every spelling', async () => {
    expect(refused(await times(61, (index) => from(`2001:db8:0:1:${index}::1`).get('/nowhere')))).toBe(1);
    await from('2001:DB8:0000:1::').get('/nowhere').expect(429);
    await from('2001:db8:0:2::1').get('/nowhere').expect(404);

    await useUp('203.0.113.7');
    await from('::ffff:203.0.113.7').get('/nowhere').expect(429);
    await from('::ffff:203.0.113.8').get('/nowhere').expect(404);
  });

  it('neither count nor refuse health checks and static assets', async () => {
    const exempt = [
      '/health/live',
      '/health/ready',
      '/health/wallet',
      '/docs',
      '/docs/swagger-ui.css',
      '/docs-json',
    ];
    // In turn: a service that is building its first API document is slow to say that it is ready.
    const fetchAll = async () => {
      for (const path of exempt) await from('203.0.113.9').get(path).expect(200);
    };

    await fetchAll();
    await useUp('203.0.113.9');
    await fetchAll();
    await from('203.0.113.9').get('/resources/login.css').expect(404);
    await from('203.0.113.9').get('/api/v1/wallets?/health/').expect(429);
  });

  it('believe only what trusted proxies added to the forwarding headers', async () => {
    await useUp('203.0.113.10');

    await from('198.51.100.1, 203.0.113.10, 10.1.2.3').get('/nowhere').expect(429);
    await from('203.0.113.10:4711').get('/nowhere').set('x-real-ip', '198.51.100.1').expect(429);
    await request(gateway.url).get('/nowhere').set('x-real-ip', '203.0.113.10').expect(429);
    await from('203.0.113.10, 198.51.100.1').get('/nowhere').expect(404);
  });

  it('count by the address that fraud rules and the audit trail see', async () => {
    const { product } = gateway;
    const [sender, receiver] = [await product.customer({ funds: '5' }), await product.customer()];
    const chain = (address: string) => ({ 'x-forwarded-for': `198.51.100.1, ${address}, 10.1.2.3` });

    const { body: rule } = await product.officer
      .post('/admin/fraud/rules', { kind: 'BlockedIp', ipAddress: '203.0.113.11' })
      .set(chain('203.0.113.12'))
      .expect(201);

    const [record] = await product.admin.all('/admin/fraud/audit', { subjectId: rule.id });
    expect(record.ipAddress).toBe('203.0.113.12');
    expectProblem(await sender.pay(receiver, 1).set(chain('203.0.113.11')), 422, 'fraud_declined');
    await sender.pay(receiver, 1).set(chain('203.0.113.12')).expect(201);
  });

  it('give one log line and one count for each refusal', async () => {
    const { product } = gateway;
    const count = async () =>
      total(await readMetrics(product), 'wallet_access_refusals_total', {
        status: '429',
        reason: 'rate_limited',
      });
    await useUp('203.0.113.13');
    const before = await count();

    for (const path of ['/api/v1/wallets/1', '/health/%6cive']) {
      await from('203.0.113.13').get(path).set('x-request-id', 'limited').expect(429);
    }

    const line = {
      level: 'warn',
      status: 429,
      reason: 'rate_limited',
      caller: 'anonymous',
      address: '203.0.113.13',
    };
    await eventually(() => {
      expect(product.logs().filter(({ requestId }) => requestId === 'limited')).toMatchObject([
        { ...line, route: '/api/v{n}/wallets/**' },
        { ...line, route: '/health/live' },
      ]);
    }, 10_000);
    expect(await count()).toBe(before + 2);
  });

  it('ignore every forwarding header when no proxy is trusted, as by default', async () => {
    const [port, privatePort] = [await freePort(), await freePort()].map(String);
    await gateway.sandbox.run(TOPOLOGIES[topology][0], { Gateway__Port: port, Private__Port: privatePort });
    const claiming = (index: number) =>
      request.agent(`http://127.0.0.1:${port}`).set({
        'x-forwarded-for': `198.51.100.${index}`,
        'x-real-ip': `198.51.100.${index}`,
        forwarded: `for=198.51.100.${index}`,
      });

    expect(
      refused(
        await times(11, (index) =>
          claiming(index)
            .post(TAKE_A_PASSWORD[index % 8])
            .send({}),
        ),
      ),
    ).toBe(1);
    expect(refused(await times(51, (index) => claiming(index).get('/api/v1/wallets')))).toBe(1);
  });
});
