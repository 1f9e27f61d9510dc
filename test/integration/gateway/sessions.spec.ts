import request from 'supertest';
import { MockIssuer, newKey } from '../../harness/mock.issuer';
import { mockedGateway } from './mocked.gateway';

const issuer = new MockIssuer();
const settings: Record<string, string> = {};

beforeAll(async () => {
  const { answer } = await issuer.start();
  issuer.answer = (received) => (received.path.endsWith('/logout') ? { status: 204 } : answer(received));
  settings.Keycloak__BaseUrl = issuer.url;
});
afterAll(() => issuer.stop());

const gateway = mockedGateway(settings);
const lastFormAt = (pathEnd: string) =>
  Object.fromEntries(
    new URLSearchParams(issuer.received.findLast(({ path }) => path.endsWith(pathEnd)).body),
  );

describe('a login', () => {
  const logIn = () => request(gateway.url).post('/api/v1/auth/login');
  const ada = { username: 'ada', password: 'her password' };

  it.each([
    [{ otp: '012345' }, '012345'],
    [{ totp: '012345' }, '012345'],
    [{ otp: ' 012 345 ' }, '012345'],
    [{ otp: 12345 }, '012345'],
    [{ otp: '', totp: '12345678' }, '12345678'],
    [{ otp: ' ' }, undefined],
    [{}, undefined],
  ])('with %j gives Keycloak the code %s', async (code, otp) => {
    await logIn().send({ ...ada, ...code });

    expect(lastFormAt('/token')).toEqual({ grant_type: 'password', client_id: 'wallet-client', ...ada, otp });
  });

  it('takes the code in a form too, and leaves it out of a refresh', async () => {
    await logIn().type('form').send('username=ada&password=b&totp=000+001');
    expect(lastFormAt('/token').otp).toBe('000001');

    await logIn().send({ refresh_token: 'a', otp: '012345' });
    expect(lastFormAt('/token')).not.toHaveProperty('otp');
  });

  it.each(['12345a', '1'.repeat(11), -12345, 1.5, true])('refuses the code %j by name', async (otp) => {
    const { body } = await logIn()
      .send({ ...ada, otp })
      .expect(400);

    expect(body.errors).toMatchObject([
      { field: 'otp', message: expect.stringContaining('must be the digits') },
    ]);
  });
});

describe("a session of an operator's own app", () => {
  const logOut = (sid: string, more = {}) =>
    request(gateway.url)
      .post('/api/v1/auth/logout')
      .auth(issuer.token({ azp: 'own-app', sid }), { type: 'bearer' })
      .send({ refresh_token: issuer.token({ sid }), ...more });
  const notice = (claims: object, signing = {}) => {
    const events = { 'http://schemas.openid.net/event/backchannel-logout': {} };
    return issuer.token({ typ: 'Logout', aud: 'own-app', events, ...claims }, signing);
  };
  const deliver = (logout_token: string) =>
    request(gateway.product.addresses.privateUrls.gateway)
      .post('/backchannel-logout')
      .type('form')
      .send({ logout_token });

  it("ends with a logout, which goes to Keycloak as the token's client unless it names another", async () => {
    await logOut('phone').expect(204);
    expect(lastFormAt('/logout').client_id).toBe('own-app');
    await logOut('phone').expect(401);

    await logOut('tablet', { client_id: 'named' }).expect(204);
    expect(lastFormAt('/logout').client_id).toBe('named');
  });

  it("ends with its client's logout token, which every service is told of", async () => {
    const token = notice({ sid: 'laptop' });

    await deliver(token).expect(200);

    await logOut('laptop').expect(401);
    const told = gateway.forwarded.filter(({ body }) => body === `logout_token=${token}`);
    expect(told.map(({ target }) => target).sort()).toEqual(['customer', 'fraud', 'transaction', 'wallet']);
  });

  it("does not end with a forged logout token, another realm's, or the app's ID token", async () => {
    await deliver(notice({ sid: 'watch' }, { key: { ...newKey(), kid: issuer.key.kid } })).expect(401);
    await deliver(notice({ sid: 'watch', iss: 'https://other.invalid' })).expect(401);
    await deliver(notice({ sid: 'watch', typ: 'ID' })).expect(401);

    await logOut('watch').expect(204);
  });
});
