import { setTimeout as sleep } from 'node:timers/promises';
import { decode } from 'jsonwebtoken';
import type { Replica } from '@app/dev-stack';
import { type Customer, eventually, sharedProduct, TEST_SETTINGS } from '../harness';
import { at, redis, REDIS_OUTAGES, replica, stack } from '../harness/stack';

const product = sharedProduct();

const STREAM = 'revocations:wallet-realm';
const PROMISED_WITHIN_MS = 1_000;

/** Keycloak and the gateway know nothing of these, so only Redis can tell them. */
let gateway: Replica;
let wallet: Replica;

beforeAll(async () => {
  [gateway, wallet] = await Promise.all([stack.replica('gateway', TEST_SETTINGS), stack.replica('wallet')]);
});

afterAll(() => Promise.all([gateway, wallet].map(({ process }) => process.stop())));

const logOut = (customer: Customer) =>
  customer.post('/auth/logout', { refresh_token: customer.refreshToken }).expect(204);

/** Whether each process lets the token in. The gateway checks one only for a logout, which is left incomplete. */
async function acceptance(customer: Customer) {
  const { privateUrls } = product.addresses;
  const answers = await Promise.all([
    customer.post('/auth/logout', {}),
    at(gateway, customer).post('/auth/logout', {}),
    at(wallet, customer).get('/wallets'),
    at({ url: privateUrls.wallet }, customer).get('/wallets'),
    at({ url: privateUrls.customer }, customer).get('/customers/me'),
    at({ url: privateUrls.transaction }, customer).get('/transactions'),
    at({ url: privateUrls.fraud }, customer).get('/admin/fraud/rules'),
  ]);
  return answers.map(({ status }) => status);
}

const ACCEPTED = [400, 400, 200, 200, 200, 200, 403];
const REFUSED = ACCEPTED.map(() => 401);

async function isInRedis({ token }: Customer) {
  return JSON.stringify(await redis('XRANGE', STREAM, '-', '+')).includes(decode(token, { json: true }).sid);
}

describe('a token that is already issued', () => {
  it.each([
    ['logout', logOut],
    [
      'the closing of its account',
      ({ id }) => product.admin.post(`/admin/customers/${id}/close`, {}).expect(200),
    ],
    ['the end of its session in Keycloak', ({ email }) => stack.keycloak.signOut(email)],
  ])('fails on every replica a second after %s, and no other does', async (_, revoke) => {
    const [customer, bystander] = await Promise.all([product.customer(), product.customer()]);
    expect(await acceptance(customer)).toEqual(ACCEPTED);

    await revoke(customer);
    await sleep(PROMISED_WITHIN_MS);

    expect(await acceptance(customer)).toEqual(REFUSED);
    expect(await acceptance(bystander)).toEqual(ACCEPTED);
  });

  it('fails on a replica that starts after the logout, from its first request', async () => {
    const customer = await product.customer();
    const otherSession = await product.signIn(customer);
    await logOut(customer);

    const late = await replica('wallet');

    await at(late, customer).get('/wallets').expect(401);
    await at(late, otherSession).get('/wallets').expect(200);
  });

  it.each(['down', 'hung'])(
    'fails everywhere after a logout while Redis was %s, once it is back',
    async (how) => {
      const customer = await product.customer();
      const bringBack = await REDIS_OUTAGES[how]();

      await logOut(customer);
      await customer.get('/wallets').expect(401);
      await at(wallet, customer).get('/wallets').expect(200);

      await bringBack();
      await eventually(async () => expect(await acceptance(customer)).toEqual(REFUSED));
    },
  );

  it.each([
    ['comes back empty', () => stack.servers.redis.restart()],
    ['is emptied while it runs', () => redis('FLUSHALL')],
  ])('fails on a new replica even if Redis %s', async (_, empty) => {
    const customer = await product.customer();
    await logOut(customer);
    await eventually(async () => expect(await isInRedis(customer)).toBe(true));

    await empty();

    await eventually(async () => expect(await isInRedis(customer)).toBe(true));
    await at(await replica('wallet'), customer)
      .get('/wallets')
      .expect(401);
  });
});
