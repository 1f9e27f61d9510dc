import type { Replica } from '@app/dev-stack';
import { eventually, sharedProduct, TEST_SETTINGS, tally, times } from '../harness';
import { at, logOf, REDIS_OUTAGES, stack } from '../harness/stack';

const product = sharedProduct();

let gateways: Replica[];
let addresses = 0;

beforeAll(async () => {
  const { Gateway__TrustedProxies } = TEST_SETTINGS;
  gateways = await times(2, () => stack.replica('gateway', { Gateway__TrustedProxies }));
});

afterAll(() => Promise.all(gateways.map(({ process }) => process.stop())));

/** Sends requests from a new address to both gateways in turn, and counts the answers. */
async function spread(count: number, send = (gateway: Replica) => at(gateway).get('/wallets')) {
  const address = `198.18.77.${++addresses}`;
  const answers = [];
  while (answers.length < count) {
    answers.push(...(await times(2, (index) => send(gateways[index]).set('x-forwarded-for', address))));
  }
  return tally(answers.map(({ status }) => ({ status, body: {} })));
}

describe('two gateways on one Redis', () => {
  it('allow 60 requests together', async () => {
    expect(await spread(80)).toEqual({ 401: 60, 429: 20 });
  });

  it('allow 10 logins together', async () => {
    const logIn = (gateway: Replica) =>
      at(gateway).post('/auth/login', { username: 'nobody@example.com', password: 'a wrong password' });
    expect(await spread(14, logIn)).toEqual({ 400: 10, 429: 4 });
  });

  it.each(['down', 'hung'])('allow 60 each while it is %s, and 60 together once it is back', async (how) => {
    const bringBack = await REDIS_OUTAGES[how]();
    expect(await spread(130)).toEqual({ 401: 120, 429: 10 });

    await bringBack();
    for (const gateway of gateways) {
      await eventually(() =>
        expect(
          logOf(product, gateway)
            .match(/^Redis is \w+/gm)
            .pop(),
        ).toBe('Redis is back'),
      );
    }
    expect(await spread(80)).toEqual({ 401: 60, 429: 20 });
  });
});
