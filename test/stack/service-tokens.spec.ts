import { request } from 'node:http';
import type { Replica } from '@app/dev-stack';
import { type Customer, eventually, sharedProduct, tally, times } from '../harness';
import { at, logOf, redis, REDIS_OUTAGES, replica, serve, shortenTokens, stack } from '../harness/stack';

const product = sharedProduct();

const ENTRY = 'service_auth_token:wallet-realm:fraud-client';

let customer: Customer;
let tokenRequests: number;

beforeAll(async () => {
  customer = await product.customer();
});

beforeEach(async () => {
  tokenRequests = 0;
  await redis('DEL', ENTRY);
});

/** A fraud service that reaches Keycloak through a proxy, which counts its token requests. */
async function countedFraud() {
  const Keycloak__BaseUrl = await serve((incoming, outgoing) => {
    const { method, url, headers } = incoming;
    if (url.endsWith('/token')) tokenRequests++;
    const forwarded = request(product.addresses.identity.baseUrl + url, { method, headers }, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(forwarded.on('error', () => outgoing.destroy()));
  });
  return replica('fraud', { Keycloak__BaseUrl });
}

/** Makes the fraud service call the customer service. */
const check = (fraud: Replica) =>
  at(fraud, product.support).post('/frauds/checks', {
    customerNumber: customer.customerNumber,
    amount: '1',
    currency: 'USD',
  });

describe('a service token', () => {
  it('is asked for once by 200 calls on a cold cache, and a second replica takes it from Redis', async () => {
    const [first, second] = await Promise.all([countedFraud(), countedFraud()]);
    const startedAt = Date.now();

    expect(tally(await times(200, () => check(first)))).toEqual({ 200: 200 });
    await check(second).expect(200);

    expect(tokenRequests).toBe(1);
    const lifeMs = await redis<number>('PTTL', ENTRY);
    expect(lifeMs).toBeLessThanOrEqual(240_000);
    // Keycloak may round a token's 300 s down by one.
    expect(lifeMs).toBeGreaterThan(239_000 - (Date.now() - startedAt));
    const entry = JSON.parse(await redis<string>('GET', ENTRY));
    expect(entry.length).toBeGreaterThan(500);
    expect(entry + Buffer.from(entry, 'base64').toString('latin1')).not.toMatch(/eyJhbGci|RS256|expiresAtMs/);
  });

  it.each(['down', 'hung'])(
    'is kept in memory while Redis is %s, and Redis is picked up afterwards',
    async (how) => {
      const [warm, cold] = await Promise.all([countedFraud(), countedFraud()]);
      await check(warm).expect(200);
      const bringBack = await REDIS_OUTAGES[how]();

      const late = await countedFraud();
      const answers = await times(30, (index) => check([warm, cold, late][index % 3]));

      expect(tally(answers)).toEqual({ 200: 30 });
      expect(tokenRequests).toBe(3);
      await bringBack();
      for (const fraud of [warm, cold, late]) {
        await eventually(() =>
          expect(logOf(product, fraud)).toMatch(/Redis is unavailable[^]*Redis is back/),
        );
      }
    },
  );

  it('serves while Keycloak hangs, until it expires and calls get 503, and then comes back', async () => {
    await shortenTokens('fraud-client', 8);
    const fraud = await replica('fraud');
    await check(fraud).expect(200);

    stack.servers.keycloak.signal('SIGSTOP');
    try {
      await check(fraud).expect(200);
      await eventually(() => check(fraud).expect(503));
    } finally {
      stack.servers.keycloak.signal('SIGCONT');
    }

    await eventually(() => check(fraud).expect(200));
    expect(logOf(product, fraud)).toContain('No service token for fraud-client');
    const logs = JSON.stringify(product.logs());
    expect(logs).not.toContain(await stack.keycloak.clientSecret('fraud-client'));
    expect(logs).not.toContain('eyJhbGci');
  });

  it('is kept in memory when Redis refuses commands, and the log says why', async () => {
    const { url } = stack.servers.redis.current;
    await stack.vault.setSecrets('fraudservice', { Redis__Url: `redis://${new URL(url).host}` });
    const fraud = await replica('fraud').finally(() =>
      stack.vault.setSecrets('fraudservice', { Redis__Url: '' }),
    );

    await check(fraud).expect(200);

    expect(logOf(product, fraud).match(/Redis refuses commands.*NOAUTH/g)).toHaveLength(1);
  });
});
