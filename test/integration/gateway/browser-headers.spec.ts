import request from 'supertest';
import { mockedGateway } from './mocked.gateway';
import { realGateway } from './real.gateway';

const LISTED = { Cors__Origins: 'https://app.example.com, https://admin.example.com:8443/' };
const USUAL_HEADERS = 'Authorization, Content-Type, Idempotency-Key, X-Request-Id';
/** A service's answer, Keycloak's, and the gateway's own. */
const PATHS = ['/api/v1/wallets', '/realms/wallet-realm/account', '/health/live', '/docs', '/nowhere'];

const preflight = (url: string, origin: string) =>
  request(url).options('/api/v1/transactions').set({
    origin,
    'access-control-request-method': 'DELETE',
    'access-control-request-headers': 'authorization,x-other',
  });

describe.each([
  ['the monolith', (settings = {}) => realGateway('monolith', settings), {}, USUAL_HEADERS],
  [
    'a gateway of its own, with Cors__Headers',
    mockedGateway,
    { Cors__Headers: 'traceparent,X-App-Version' },
    `${USUAL_HEADERS}, traceparent, X-App-Version`,
  ],
])('%s', (_, start, moreHeaders, allowedHeaders) => {
  describe('in development', () => {
    const gateway = start();

    it('allows any origin, method and header, but no cookies', async () => {
      const { headers } = await preflight(gateway.url, 'https://any.example').expect(204);

      expect(headers).toMatchObject({
        'access-control-allow-origin': '*',
        'access-control-allow-methods': '*',
        'access-control-allow-headers': 'authorization,x-other',
      });
      expect(headers).not.toHaveProperty('access-control-allow-credentials');
      await request(gateway.url)
        .get('/api/v1/wallets')
        .set('origin', 'https://any.example')
        .expect('access-control-allow-origin', '*')
        .expect('access-control-expose-headers', /Idempotent-Replayed, Location, Retry-After/);
    });

    it('takes an OPTIONS that is no preflight for a request like any other', async () => {
      await request(gateway.url).options('/api/v1/nothing').expect(404).expect('x-ratelimit-limit', /\d/);
    });

    it.each(PATHS)('sets security headers on %s', async (path) => {
      const { headers } = await request(gateway.url).get(path);
      const isData = path.startsWith('/api/');

      expect(headers).toMatchObject({
        'content-security-policy': isData
          ? "default-src 'none';frame-ancestors 'none'"
          : expect.stringContaining("script-src 'self';"),
        'strict-transport-security': expect.stringContaining('max-age='),
        'x-content-type-options': 'nosniff',
        'x-frame-options': isData ? 'DENY' : 'SAMEORIGIN',
        'referrer-policy': 'no-referrer',
      });
      expect(headers['cache-control'] === 'no-store').toBe(isData);
    });
  });

  describe('with listed origins', () => {
    const gateway = start({ ...LISTED, ...moreHeaders });

    it.each(['https://app.example.com', 'https://admin.example.com:8443'])(
      'allows %s the listed methods and headers only',
      async (origin) => {
        expect((await preflight(gateway.url, origin).expect(204)).headers).toMatchObject({
          'access-control-allow-origin': origin,
          'access-control-allow-methods': 'GET, POST, PUT, PATCH, DELETE',
          'access-control-allow-headers': allowedHeaders,
        });
        for (const path of PATHS) {
          await request(gateway.url)
            .get(path)
            .set({ origin })
            .expect('access-control-allow-origin', origin)
            .expect('vary', /Origin/);
        }
      },
    );

    it("lets a listed origin send cookies to Keycloak's token endpoint, and frame only its hidden pages", async () => {
      const headersOf = async (path: string, origin = 'https://app.example.com') =>
        (
          await request(gateway.url)
            .get(`/realms/wallet-realm/protocol/openid-connect/${path}`)
            .set({ origin })
        ).headers;

      expect(await headersOf('token')).toMatchObject({
        'access-control-allow-origin': 'https://app.example.com',
        'access-control-allow-credentials': 'true',
      });
      expect(await headersOf('token', 'https://other.example')).not.toHaveProperty(
        'access-control-allow-origin',
      );
      const loginPage = await headersOf('auth');
      expect(loginPage).toHaveProperty('x-frame-options');
      expect(loginPage).not.toHaveProperty('access-control-allow-credentials');
      expect(loginPage).not.toHaveProperty('cross-origin-opener-policy');
      expect(await headersOf('login-status-iframe.html')).not.toHaveProperty('x-frame-options');
    });

    it.each([
      'https://other.example',
      'http://app.example.com',
      'https://app.example.com.other.example',
      'null',
    ])('allows %s nothing', async (origin) => {
      const answers = [
        preflight(gateway.url, origin),
        request(gateway.url).get('/api/v1/wallets').set({ origin }),
      ];

      for (const { headers } of await Promise.all(answers)) {
        expect(headers).not.toHaveProperty('access-control-allow-origin');
      }
    });
  });
});
