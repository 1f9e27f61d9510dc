import request from 'supertest';
import { eventually } from '../../harness';
import { expectProblem } from '../../harness/problem.checks';
import { mockedGateway } from './mocked.gateway';

const gateway = mockedGateway({ Gateway__TimeoutSeconds: '2' }, ['fraud']);
const get = (path: string) => request(gateway.url).get(path);
const logIn = () => request(gateway.url).post('/api/v1/auth/login').send({ username: 'a', password: 'b' });

describe('a gateway whose services fail', () => {
  it('answers 502 for a dead service, without its address, and serves the others', async () => {
    const answers = [
      await get('/api/v1/admin/fraud/rules'),
      await request(gateway.url).post('/api/v1/frauds/checks').send({ amount: '1' }),
    ];

    for (const answer of answers) {
      expectProblem(answer, 502, 'bad_gateway');
      expect(answer.body.detail).toBe('The fraud service did not answer. The outcome is unknown.');
    }
    await get('/api/v1/wallets').expect(200);
  });

  it('answers 502 when a service hangs up, and sends no request twice', async () => {
    gateway.answer = ({ socket }) => socket.destroy();

    expectProblem(await request(gateway.url).post('/api/v1/transactions').send({}), 502, 'bad_gateway');
    expectProblem(await get('/api/v1/wallets'), 502, 'bad_gateway');
    expectProblem(await logIn(), 502, 'bad_gateway');
    expect(gateway.forwarded).toHaveLength(3);
  });

  it('answers 504 when a service or Keycloak says nothing', async () => {
    gateway.answer = () => undefined;

    const transfer = request(gateway.url).post('/api/v1/transactions').send({});
    for (const answer of await Promise.all([get('/api/v1/wallets'), transfer, logIn()])) {
      expectProblem(answer, 504, 'gateway_timeout');
    }
  });

  it('answers 504 or 502 when a service stalls or hangs up between its headers and its body', async () => {
    gateway.answer = ({ url, socket }, response) => {
      response.writeHead(200, { 'content-length': 9 }).flushHeaders();
      if (url.endsWith('hang-up')) socket.end();
    };

    expectProblem(await get('/api/v1/wallets/stall'), 504, 'gateway_timeout');
    expectProblem(await get('/api/v1/wallets/hang-up'), 502, 'bad_gateway');
  });

  it('cuts the connection when a service dies in the middle of an answer, so that it cannot pass for whole', async () => {
    gateway.answer = ({ socket }, response) => response.write('half a statement', () => socket.end());

    await expect(get('/api/v1/wallets').buffer().expect(200)).rejects.toThrow(/aborted|hang up|502/);
  });

  it("passes on a service's 503 with its Retry-After, and does not try again", async () => {
    gateway.answer = (_, response) => response.writeHead(503, { 'retry-after': '1' }).end();

    await get('/api/v1/wallets').expect(503).expect('retry-after', '1');
    expect(gateway.forwarded).toHaveLength(1);
  });

  it("answers 502, and not Keycloak's error page, when a login fails there", async () => {
    gateway.answer = (_, response) => response.writeHead(500).end('<html>');

    expectProblem(await logIn(), 502, 'bad_gateway');
  });

  it("forwards each service's health", async () => {
    await get('/health/wallet').expect(200, { status: 'ok', details: { wallet: { status: 'up' } } });
    expect(gateway.forwarded.map(({ target, request }) => target + request.url)).toEqual([
      'wallet/health/ready',
    ]);
    expectProblem(await get('/health/fraud'), 503, 'service_unavailable');
    expectProblem(await get('/health/constructor'), 404, 'not_found');

    gateway.answer = (_, response) => response.writeHead(503).end('{}');
    await eventually(() => get('/health/wallet').expect(503));
  });

  it('is alive, but not ready, and names what is missing', async () => {
    await get('/health/live').expect(200);
    await eventually(async () => {
      expect((await get('/health/ready').expect(503)).body.detail).toBe('Not ready: fraud, signingKeys.');
    });
  });
});
