import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import request from 'supertest';
import { eventually, times } from '../../harness';
import { head, type RawAnswer, sendRaw } from '../../harness/raw.client';
import { mockedGateway } from './mocked.gateway';
import { realGateway } from './real.gateway';

const INTERNAL = `/api/v1/internal/customers/by-identity/${randomUUID()}`;
const HIDDEN = [INTERNAL, '/metrics', '/openapi.json', '/realms/master', '/admin/realms/wallet-realm/users'];
const OPEN = [
  '/api/v1/customers',
  '/api/v1/admin/wallets',
  '/realms/wallet-realm',
  '/resources',
  '/docs',
  '/health',
];
const UP = [
  '..',
  '%2e%2e',
  '%2E.',
  '.%2e',
  '%252e%252e',
  '..;',
  '..;a=b',
  '...',
  'a..',
  '..%00',
  '..%20',
  '%c0%ae%c0%ae',
  '.\t.',
];
const SLASHES = ['//', '\\', '%2f', '%2F', '%5c', '%252f', '/./', ';/', '/;/', '%c0%af', '#/', '?/'];
const STARTS = ['/', '//localhost', 'http://localhost', '/.', '/;'];
const LETTERS = [
  (path: string) => path.toUpperCase(),
  (path: string) => path.replace(/\b[im]/g, (letter) => letter.toUpperCase()),
  (path: string) => path.replace(/\b[aim]/g, (letter) => `%${letter.charCodeAt(0).toString(16)}`),
];

/** Mostly `usual`, so that many spellings differ from a plain path in one way only. */
const mostly = <Value>(usual: Value, others: Value[]) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(usual) }, fc.constantFrom(...others));

/** A hidden path: by itself, or reached by climbing out of an open one. */
const spelling = fc
  .record({
    start: mostly('', STARTS),
    open: fc.constantFrom('', ...OPEN),
    up: fc.constantFrom(...UP),
    slash: mostly('/', SLASHES),
    hidden: fc.constantFrom(...HIDDEN),
    lastSlash: mostly('/', SLASHES),
    letters: mostly((path: string) => path, LETTERS),
  })
  .map(({ start, open, up, slash, hidden, lastSlash, letters }) => {
    const climb = open.replace(/\/[^/]+/g, () => slash + up);
    return start + open + climb + letters(hidden).replaceAll('/', lastSlash);
  });

const SPELLINGS = [...new Set([...HIDDEN, ...fc.sample(spelling, { seed: 1, numRuns: 2_000 })])];

async function sendAll(url: string, headers: Record<string, string> = {}) {
  const answers: (RawAnswer & { path: string })[] = [];
  const left = [...SPELLINGS];
  await times(8, async () => {
    for (let path = left.pop(); path; path = left.pop()) {
      answers.push({ path, ...(await sendRaw(url, head('GET', path, { connection: 'close', ...headers }))) });
    }
  });
  expect(answers.length).toBeGreaterThan(1_000);
  return answers;
}

describe('spellings of hidden paths, sent raw to a gateway in front of mocks', () => {
  const gateway = mockedGateway();

  it('are refused, or forwarded in a form that no server can read as leaving its prefix', async () => {
    const answers = await sendAll(gateway.url);

    expect(answers.filter(({ status }) => status >= 500).map(({ path }) => path)).toEqual([]);
    const paths = gateway.forwarded.map(({ request }) => request.url.split('?')[0]);
    expect(paths.length).toBeGreaterThan(0);
    for (const path of paths) {
      expect(OPEN.some((open) => `${path}/`.startsWith(`${open}/`))).toBe(true);
      expect(path).not.toMatch(/[%;\\#\s]|\/\/|\/\.+(\/|$)/);
    }
  });
});

describe.each(['monolith', 'split'] as const)('spellings of hidden paths, sent raw to the %s', (topology) => {
  const gateway = realGateway(topology);

  it('reach no private route, even with a token that the private port accepts', async () => {
    const { product, url } = gateway;
    const service = await product.service('transaction-client');
    const reached = () =>
      product
        .logs()
        .filter(({ route }) => /internal|metrics|openapi/.test(route))
        .map(({ requestId }) => requestId);

    const answers = await sendAll(url, { authorization: `Bearer ${service.token}` });

    const unrefused = answers.filter(({ status }) => status < 400 || status >= 500);
    // What follows a `?` or a `#` is not part of the path, so these ask for the docs page or the way to it.
    expect(
      unrefused
        .map(({ path }) => path)
        .filter((path) => !/^(http:\/\/localhost)?(\/|\/docs\/?)?[?#]/.test(path)),
    ).toEqual([]);
    await service.get(INTERNAL.replace('/api/v1', '')).set('x-request-id', 'by-the-private-port').expect(404);
    await eventually(() => expect(reached()).toEqual(['by-the-private-port']));
  });

  it("reach neither the master realm nor the admin API, which Keycloak's own port serves", async () => {
    const { baseUrl, admin } = gateway.product.addresses.identity;
    const logIn = (url: string) =>
      request(url)
        .post('/realms/master/protocol/openid-connect/token')
        .type('form')
        .send({ grant_type: 'password', client_id: 'admin-cli', ...admin });
    const authorization = `Bearer ${(await logIn(baseUrl).expect(200)).body.access_token}`;
    const query = '?exact=true&email=nobody@example.com';
    await request(baseUrl)
      .get(`/admin/realms/wallet-realm/users${query}`)
      .set({ authorization })
      .expect(200, []);

    await logIn(gateway.url).expect(404);
    for (const path of SPELLINGS.filter((each) => /users$/i.test(each))) {
      const { body } = await sendRaw(
        gateway.url,
        head('GET', path + query, { authorization, connection: 'close' }),
      );
      expect([path, Array.isArray(body)]).toEqual([path, false]);
    }
  });
});
