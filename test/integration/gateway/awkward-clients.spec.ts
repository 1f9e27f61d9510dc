import { once } from 'node:events';
import { connect } from 'node:net';
import request from 'supertest';
import { eventually } from '../../harness';
import { expectProblem } from '../../harness/problem.checks';
import { chunk, head, RawConnection } from '../../harness/raw.client';
import { mockedGateway } from './mocked.gateway';

const gateway = mockedGateway({ RateLimit__General: '10', Http__MaxInFlight: '60' }, ['fraud']);
const getFrom = (address: string) =>
  request(gateway.url).get('/api/v1/wallets').set('x-forwarded-for', address);
const refusals = () => gateway.product.logs().filter(({ status }) => status === 429);

describe('a gateway with awkward clients', () => {
  it('lets one network hold only its share of the places, and takes them back when it leaves', async () => {
    const stalled = Array.from({ length: 70 }, (_, index) => {
      const headers = { 'content-length': 100, 'x-forwarded-for': `2001:db8::${index + 1}` };
      return new RawConnection(gateway.url).write(head('POST', '/api/v1/auth/login', headers));
    });

    // Its share is the minute's 10 requests, and 40 for assets.
    await eventually(() => expect(refusals()).toHaveLength(20));
    expectProblem(await getFrom('2001:db8::ffff').expect('retry-after', '1'), 429, 'rate_limited');
    await getFrom('203.0.113.1').expect(200);

    for (const connection of stalled) connection.hangUp();
    await eventually(() => getFrom('2001:db8::ffff').expect(200));
  });

  it('closes the connection of an upload whose service is dead, and outlives the rest of it', async () => {
    const headers = { 'transfer-encoding': 'chunked', 'x-forwarded-for': '203.0.113.2' };
    const upload = new RawConnection(gateway.url).write(head('POST', '/api/v1/frauds/checks', headers));
    upload.write(chunk('a'.repeat(15_000)));
    await eventually(() => expect(upload.received).toMatch(/^HTTP\/1.1 502 .*connection: close/is));

    await upload.write(chunk('a'.repeat(55_000))).closed;

    await getFrom('203.0.113.2').expect(200);
  });

  it.each(['delete', 'options'])('forwards a body that comes with %s', async (method) => {
    const sent = request(gateway.url)[method]('/api/v1/wallets').set('x-forwarded-for', '203.0.113.3');

    await sent.send({ with: 'a body' }).expect(200);

    expect(gateway.forwarded.map(({ body }) => body)).toEqual(['{"with":"a body"}']);
  });

  it('forwards nothing for a client whose address went with its connection', async () => {
    // While the gateway is suspended, the request and the reset both arrive before it looks.
    gateway.process.signal('SIGSTOP');
    const socket = connect(Number(new URL(gateway.url).port), '127.0.0.1');
    await once(socket, 'connect');
    await new Promise((resolve) =>
      socket.write(head('GET', '/api/v1/wallets', { 'x-request-id': 'reset' }), resolve),
    );
    await once(socket.resetAndDestroy(), 'close');
    gateway.process.signal('SIGCONT');

    const lineOf = () => gateway.product.logs().find(({ requestId }) => requestId === 'reset');
    await eventually(() => expect(lineOf()).toMatchObject({ code: 'malformed_request' }));
    expect(gateway.forwarded).toEqual([]);
  });
});
