import { RevocationList } from '@app/security';
import { newKey, nowSeconds, type Signing } from '../../harness/mock.issuer';
import { holdClock, securedApp } from './secured.app';

const otherKey = newKey();

beforeEach(holdClock);

async function signedIn() {
  const { app, issuer, http, me } = await securedApp();
  const session = { sub: 'ada', sid: 'phone' };
  const events = { 'http://schemas.openid.net/event/backchannel-logout': {} };
  const notice = (claims = {}, signing: Signing = {}) =>
    issuer.token({ ...session, typ: 'Logout', aud: 'wallet-client', events, ...claims }, signing);
  const post = (logout_token: string) => http.post('/logout').type('form').send({ logout_token });
  const token = issuer.token(session);
  await me(token).expect(200);
  return { app, issuer, me, notice, post, token };
}

describe('a logout token', () => {
  it('ends its session, and no other of that user', async () => {
    const { issuer, me, notice, post, token } = await signedIn();
    await post(notice()).expect(201);
    await me(token).expect(401);
    await me(issuer.token({ sub: 'ada', sid: 'laptop' })).expect(200);
  });

  it.each([
    ['is signed by another key', {}, { key: otherKey }],
    ['has a forged signature', {}, { signature: () => Buffer.alloc(256, 1) }],
    ['is unsigned', {}, { header: { alg: 'none' }, signature: () => Buffer.alloc(0) }],
    ['is an access token', { typ: 'Bearer' }, {}],
    ['is an ID token', { typ: 'ID' }, {}],
    ['has a nonce', { nonce: 'n' }, {}],
    ['names another event', { events: { other: {} } }, {}],
    ['names no event', { events: null }, {}],
    ['is for another client', { aud: 'wallet-api' }, {}],
    ['is of another issuer', { iss: 'https://other.invalid' }, {}],
    ['has expired', { exp: nowSeconds() - 60 }, {}],
    ['never expires', { exp: undefined }, {}],
    ['names no session and no user', { sid: undefined, sub: undefined }, {}],
  ])('that %s is refused, and ends nothing', async (_, claims, signing) => {
    const { me, notice, post, token } = await signedIn();
    await post(notice(claims, signing)).expect(401);
    await me(token).expect(200);
  });

  it('ends all sessions of a user if it names none, and changes nothing when replayed', async () => {
    const { app, issuer, me, notice, post, token } = await signedIn();
    const announced = jest.fn();
    app.get(RevocationList).on('revoked', announced);
    const everywhere = notice({ sid: undefined });
    await post(everywhere).expect(201);
    await me(token).expect(401);

    jest.advanceTimersByTime(2_000);
    const signedInAgain = issuer.token({ sub: 'ada' });
    await post(everywhere).expect(201);

    await me(signedInAgain).expect(200);
    await me(token).expect(401);
    expect(announced).toHaveBeenCalledTimes(1);
  });

  it('is no access token', async () => {
    const { me, notice } = await signedIn();
    await me(notice({ aud: 'wallet-api' })).expect(401);
  });
});
