import type { ServerResponse } from 'node:http';
import request from 'supertest';
import { eventually } from '../../harness';
import { expectProblem } from '../../harness/problem.checks';
import { chunk, head, RawConnection, sendRaw } from '../../harness/raw.client';
import { mockedGateway } from './mocked.gateway';

const CHUNKED = { 'content-type': 'application/json', 'transfer-encoding': 'chunked' };

const gateway = mockedGateway({ Gateway__TrustedProxies: '10.0.0.0/8' });
const seen = () =>
  gateway.forwarded.map(({ target, request }) => `${target} ${request.method} ${request.url}`);

describe('the route table', () => {
  it.each([
    ['/api/v1/customers/me', 'customer'],
    ['/api/v1/wallets?currency=usd&cursor=a%2Fb..%3D', 'wallet'],
    ['/api/v2/wallets/a/b/c', 'wallet'],
    ['/api/v1/transactions', 'transaction'],
    ['/api/v1/frauds/checks', 'fraud'],
    ['/api/v1/admin/customers', 'customer'],
    ['/api/v1/admin/wallets/audit', 'wallet'],
    ['/api/v1/admin/transactions', 'transaction'],
    ['/api/v1/admin/fraud/rules', 'fraud'],
    ['/realms/wallet-realm/protocol/openid-connect/auth?client_id=a', 'keycloak'],
    ['/resources/abc/login/keycloak.v2/css/styles.css', 'keycloak'],
  ])('sends %s, unchanged, to %s', async (path, target) => {
    await request(gateway.url).get(path).expect(200);

    expect(seen()).toEqual([`${target} GET ${path}`]);
  });

  it.each(['v1', 'v7'])('rewrites registering and signing in under %s', async (version) => {
    await request(gateway.url).post(`/api/${version}/auth/register`).send({ email: 'a' }).expect(200);
    await request(gateway.url)
      .post(`/api/${version}/auth/login`)
      .send({ username: 'a', password: 'b&grant_type=client_credentials' })
      .expect(200);

    expect(seen()).toEqual([
      `customer POST /api/${version}/customers`,
      'keycloak POST /realms/wallet-realm/protocol/openid-connect/token',
    ]);
    expect(gateway.forwarded.map(({ body }) => body)).toEqual([
      '{"email":"a"}',
      'client_id=wallet-client&grant_type=password&username=a&password=b%26grant_type%3Dclient_credentials',
    ]);
  });

  it.each([
    'get /api/v1/walletsx',
    'get /api/v1/admin',
    'get /api/v1/constructor',
    'get /api/v1/auth/register',
    'post /api/v1x/auth/login',
    'get /realms/wallet-realm2',
    'post /resources/a.css',
  ])('has no route for %s', async (route) => {
    const [method, path] = route.split(' ');

    expectProblem(await request(gateway.url)[method](path), 404, 'not_found');
    expect(seen()).toEqual([]);
  });
});

describe('headers', () => {
  it('forwards the end-to-end ones, and neither the hop-by-hop ones nor what a client says of its address', async () => {
    const kept = { authorization: 'Bearer a', 'idempotency-key': 'b', 'x-request-id': 'c' };
    const dropped = {
      connection: 'X-Hop, X-Forwarded-For',
      'x-hop': '1',
      'keep-alive': 'timeout=5',
      'proxy-authorization': 'Basic a',
      te: 'trailers',
      upgrade: 'websocket',
      forwarded: 'for=203.0.113.1',
      'x-forwarded-for': '203.0.113.1',
      'x-forwarded-host': 'example.com',
      'x-real-ip': '203.0.113.1',
    };

    await sendRaw(gateway.url, head('GET', '/api/v1/wallets', { ...kept, ...dropped }));

    expect(gateway.forwarded[0].request.headers).toEqual({
      ...kept,
      host: expect.stringMatching(/^127\.0\.0\.1:/),
      connection: 'keep-alive',
      'x-forwarded-for': '127.0.0.1',
    });
  });

  it("returns a service's end-to-end ones, without its hop-by-hop ones and its CORS policy", async () => {
    const dropped = {
      'x-hop': '1',
      'proxy-authenticate': 'Basic',
      'access-control-allow-credentials': 'true',
    };
    gateway.answer = (_, response) =>
      response
        .writeHead(201, { location: '/a', 'set-cookie': ['a=1', 'b=2'], connection: 'X-Hop', ...dropped })
        .end();

    const { headers } = await request(gateway.url).get('/api/v1/wallets').expect(201);

    expect(headers).toMatchObject({ location: '/a', 'set-cookie': ['a=1', 'b=2'] });
    expect(Object.keys(dropped).filter((name) => name in headers)).toEqual([]);
  });
});

describe('bodies', () => {
  it("passes on the start of a request's body before its end is sent", async () => {
    const client = new RawConnection(gateway.url).write(
      head('POST', '/api/v1/wallets', CHUNKED) + chunk('['),
    );
    await eventually(() => expect(gateway.forwarded[0].body).toBe('['));

    const { status } = await client.write(chunk(']') + chunk('')).answer();

    expect([status, gateway.forwarded[0].body]).toEqual([200, '[]']);
  });

  it("passes on the start of an answer's body before its end is sent", async () => {
    let answer: ServerResponse;
    gateway.answer = (_, response) => (answer = response).write('first line');
    const client = new RawConnection(gateway.url).write(
      head('GET', '/api/v1/wallets', { connection: 'close' }),
    );
    await eventually(() => expect(client.received).toContain('first line'));

    answer.end('last line');

    await client.closed;
    expect(client.received).toContain(chunk('last line') + chunk(''));
  });

  it.each([
    ['declared', { 'content-length': 10 }, '['],
    ['chunked', CHUNKED, chunk('[')],
  ])('lets go of the service when a client leaves in the middle of a %s body', async (_, headers, start) => {
    const client = new RawConnection(gateway.url).write(head('POST', '/api/v1/wallets', headers) + start);
    await eventually(() => expect(gateway.forwarded[0].body).toBe('['));

    client.hangUp();

    await eventually(() => expect(gateway.forwarded[0].request.socket.destroyed).toBe(true), 10_000);
  });

  it('forwards nothing of a body that is declared too large, and never the whole of a chunked one', async () => {
    const declared = await sendRaw(
      gateway.url,
      head('POST', '/api/v1/wallets', { 'content-length': 65_537 }),
    );
    expectProblem(declared, 413, 'payload_too_large');
    expect(seen()).toEqual([]);

    const client = new RawConnection(gateway.url).write(
      head('POST', '/api/v1/wallets', CHUNKED) + chunk('['),
    );
    await eventually(() => expect(gateway.forwarded[0].body).toBe('['));
    expectProblem(
      await client.write(chunk(' '.repeat(65_536)) + chunk('')).answer(),
      413,
      'payload_too_large',
    );
    await eventually(() => expect(gateway.forwarded[0].request.socket.destroyed).toBe(true));
    expect(gateway.forwarded[0].request.complete).toBe(false);
  });
});

describe("Keycloak's refusals, which no service of ours counts", () => {
  it.each([
    ['post', 'protocol/openid-connect/token', 400, 'failed_login'],
    ['post', 'protocol/openid-connect/token/', 401, 'failed_login'],
    ['post', 'protocol/openid-connect/token', 200, undefined],
    ['post', 'login-actions/authenticate', 200, 'failed_login'],
    ['post', 'login-actions/authenticate', 302, undefined],
    ['get', 'login-actions/authenticate', 200, undefined],
    ['get', 'protocol/openid-connect/userinfo', 401, 'refused_by_keycloak'],
    ['get', 'account', 403, 'refused_by_keycloak'],
  ])('logs %s %s answered %d with the reason %s', async (method, path, status, reason) => {
    gateway.answer = (_, response) => response.writeHead(status).end();

    const { headers } = await request(gateway.url)[method](`/realms/wallet-realm/${path}`).expect(status);

    await eventually(() => {
      const lines = gateway.product.logs().filter(({ requestId }) => requestId === headers['x-request-id']);
      expect(lines.map((line) => line.reason)).toEqual([reason]);
    }, 10_000);
  });

  it.each([
    ['the same step again', 'password', 'failed_login'],
    ['the next step', 'code', undefined],
  ])('logs a login form that is answered with %s', async (_, step, reason) => {
    const path = '/realms/wallet-realm/login-actions/authenticate';
    gateway.answer = (_, response) => {
      response.write(`<form action="${path}?session_code=a&amp;exec`);
      response.end(`ution=${step}&amp;tab_id=b"><input value="?execution=typed">`);
    };

    const { headers } = await request(gateway.url).post(`${path}?execution=password`).expect(200);

    await eventually(() => {
      const lines = gateway.product.logs().filter(({ requestId }) => requestId === headers['x-request-id']);
      expect(lines.map((line) => line.reason)).toEqual([reason]);
    }, 10_000);
  });
});
