import { createHmac, sign } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Controller, Get } from '@nestjs/common';
import { Authorize, currentContext, RevocationList } from '@app/security';
import { times } from '../../harness';
import { ISSUER, MockIssuer, newKey, nowSeconds } from '../../harness/mock.issuer';
import { holdClock, logs, securedApp, started } from './secured.app';

const otherKey = newKey();

beforeEach(holdClock);

describe('an access token', () => {
  const withClaims = (claims: () => object) => (issuer: MockIssuer) => issuer.token(claims());
  const signed = (alg: string, signature) => (issuer: MockIssuer) =>
    issuer.token({}, { header: { alg }, signature: (input) => signature(input, issuer.key) });
  const hmacOfPublicKey = (input, { publicKey }) =>
    createHmac('sha256', publicKey.export({ type: 'spki', format: 'pem' }))
      .update(input)
      .digest();
  const withAnothersClaims = (issuer: MockIssuer) =>
    issuer.token().replace(/\..*\./, `.${issuer.person(['wf-admin']).split('.')[1]}.`);

  it.each([
    ['expired', withClaims(() => ({ exp: nowSeconds() - 5 })), 'has expired'],
    ['not yet valid', withClaims(() => ({ nbf: nowSeconds() + 6 })), 'not valid yet'],
    ['unsigned', signed('none', () => Buffer.alloc(0)), 'no valid RS256 signature'],
    ['stripped of its signature', signed('RS256', () => Buffer.alloc(0)), 'no valid RS256 signature'],
    ['HS256-signed with the public key', signed('HS256', hmacOfPublicKey), 'no valid RS256 signature'],
    ['RS512-signed', signed('RS512', (input, key) => sign('sha512', input, key.privateKey)), 'RS256'],
    ['signed by another key', (issuer) => issuer.token({}, { key: otherKey }), 'not signed by a key of this'],
    [
      "signed by another key under the realm's key id",
      signed('RS256', (input) => sign('sha256', input, otherKey.privateKey)),
      'no valid RS256 signature',
    ],
    ['altered after signing', withAnothersClaims, 'no valid RS256 signature'],
    ['without a key id', (issuer) => issuer.token({}, { header: { kid: undefined } }), 'not a signed JWT'],
    ['of another issuer', withClaims(() => ({ iss: `${ISSUER}2` })), 'another issuer'],
    ['without an issuer', withClaims(() => ({ iss: undefined })), 'another issuer'],
    ['of another audience', withClaims(() => ({ aud: ['account', 'wallet-api2'] })), 'another audience'],
    ['of an audience that only contains ours', withClaims(() => ({ aud: 'my-wallet-api' })), 'audience'],
    ['without an audience', withClaims(() => ({ aud: undefined })), 'another audience'],
    ['without exp', withClaims(() => ({ exp: undefined })), 'lacks a required claim'],
    ['without sub', withClaims(() => ({ sub: undefined })), 'lacks a required claim'],
    ['with an empty sub', withClaims(() => ({ sub: '' })), 'lacks a required claim'],
    ['of type ID', withClaims(() => ({ typ: 'ID' })), 'not of the type'],
    ['of type Refresh', withClaims(() => ({ typ: 'Refresh' })), 'not of the type'],
    ['without a type', withClaims(() => ({ typ: undefined })), 'not of the type'],
    ['not a JWT', () => 'some.plain.words', 'not a signed JWT'],
    ['not JSON inside', (issuer) => issuer.token().replace(/\..*\./, '.e3t7.'), 'not a signed JWT'],
  ])('that is %s gets 401 and a challenge, each time', async (_, make, why) => {
    const { issuer, me } = await securedApp();
    const token = make(issuer);
    await me(issuer.token()).expect(200);

    for (const { status, headers, text } of [await me(token), await me(token)]) {
      expect(status).toBe(401);
      expect(headers['www-authenticate']).toMatch(
        /^Bearer error="invalid_token", error_description="[^"]+"$/,
      );
      expect(headers['www-authenticate']).toContain(why);
      expect(text + logs()).not.toContain(token.split('.')[1]);
    }
  });

  it('passes within the clock tolerance, and among other audiences', async () => {
    const { issuer, me } = await securedApp();
    await me(issuer.token({ exp: nowSeconds() - 4 })).expect(200);
    await me(issuer.token({ nbf: nowSeconds() + 5 })).expect(200);
    await me(issuer.token({ aud: ['account', 'wallet-api'] })).expect(200);
  });

  it('counts only in the Authorization header, as Bearer in any letter case', async () => {
    const { issuer, get } = await securedApp();
    const token = issuer.token();
    await get('/me').set('authorization', `bEARER ${token}`).expect(200);
    await get('/me').expect(401).expect('www-authenticate', 'Bearer');
    await get(`/me?access_token=${token}`).expect(401).expect('www-authenticate', 'Bearer');
    await get('/me').set('authorization', `Basic ${token}`).expect(401).expect('www-authenticate', 'Bearer');
  });

  it('needs no audience once that check is off, and still needs its issuer', async () => {
    const { issuer, me } = await securedApp({ settings: { Keycloak__ValidateAudience: 'false' } });
    await me(issuer.token({ aud: 'account' })).expect(200);
    await me(issuer.token({ aud: 'account', iss: issuer.url })).expect(401);
  });

  it("needs the configured issuer in place of discovery's, and a mismatch is logged with both", async () => {
    const configured = 'https://other.invalid/realms/wallet-realm';
    const { issuer, me } = await securedApp({ settings: { Keycloak__Issuer: configured } });
    await me(issuer.token({ iss: configured })).expect(200);
    expect(logs()).not.toContain(configured);
    await me(issuer.token()).expect(401);
    expect(logs()).toContain(`"${ISSUER}" where "${configured}" is expected`);
  });

  it('is judged by the realm and audience of its own application, when a process runs two', async () => {
    const otherIssuer = await started(new MockIssuer());
    otherIssuer.published = [otherKey];
    const first = await securedApp();
    const second = await securedApp({ issuer: otherIssuer, settings: { Keycloak__Audience: 'shop-api' } });
    const [forFirst, forSecond] = [
      first.issuer.token(),
      otherIssuer.token({ aud: 'shop-api' }, { key: otherKey }),
    ];

    await first.me(forSecond).expect(401);
    await second.me(forFirst).expect(401);
    await first.me(forFirst).expect(200);
    await second.me(forSecond).expect(200);
  });
});

describe('a token that has already been accepted', () => {
  it('still expires', async () => {
    const { issuer, me } = await securedApp();
    const token = issuer.token({ exp: nowSeconds() + 10 });
    await me(token).expect(200);
    jest.advanceTimersByTime(14_999);
    await me(token).expect(200);
    jest.advanceTimersByTime(1);
    await me(token)
      .expect(401)
      .expect('www-authenticate', /expired/);
  });

  it("is still revoked with its user, whose later tokens and others' pass, with no call to Keycloak", async () => {
    const { app, issuer, me } = await securedApp();
    const token = issuer.token({ sub: 'ada' });
    await me(token).expect(200);
    issuer.received = [];

    app.get(RevocationList).revoke({ kind: 'user', id: 'ada', atMs: Date.now() });
    await me(token)
      .expect(401)
      .expect('www-authenticate', /session of this token has ended/);
    await me(issuer.token({ sub: 'ada', iat: undefined })).expect(401);
    await me(issuer.token({ sub: 'bob' })).expect(200);
    jest.advanceTimersByTime(1_000);
    await me(issuer.token({ sub: 'ada' })).expect(200);
    expect(issuer.received).toEqual([]);
  });
});

describe('roles', () => {
  it.each([
    [{ roles: ['wf-admin', 'WF-Admin', 'Wf-SUPPORT'] }, ['wf-admin', 'wf-support']],
    [{ roles: ['offline_access', 'admin', 'not-wf-admin', ' wf-admin'] }, []],
    [{ roles: [null, 7, ['wf-admin'], { name: 'wf-admin' }, 'wf-customer'] }, ['wf-customer']],
    [{ roles: 'wf-admin' }, []],
    [['wf-admin'], []],
    ['wf-admin', []],
    [null, []],
    [undefined, []],
  ])('from realm_access %j are %j, and stay so when mapped again', async (realm_access, roles) => {
    const { issuer, me } = await securedApp();
    const elsewhere = { roles: ['wf-officer'], resource_access: { 'wallet-api': { roles: ['wf-officer'] } } };
    const { body } = await me(issuer.token({ realm_access, ...elsewhere })).expect(200);
    expect(body.roles).toEqual(roles);
    expect((await me(issuer.person(body.roles))).body.roles).toEqual(roles);
  });

  it.each(['Fastify', 'Express'])(
    'reach the context of their own request on %s, however requests interleave',
    async (server) => {
      @Controller('context')
      class ContextController {
        @Get()
        @Authorize()
        async read() {
          await nextTurn();
          return currentContext();
        }
      }
      const { issuer, get } = await securedApp({ controllers: [ContextController], server });

      const answers = await times(20, (n) =>
        get('/context', issuer.person([`WF-${n}`, 'x'], { sub: `u${n}` })),
      );

      answers.forEach(({ body }, n) =>
        expect(body).toMatchObject({ address: '127.0.0.1', caller: { id: `u${n}`, roles: [`wf-${n}`] } }),
      );
      expect(new Set(answers.map(({ body }) => body.requestId)).size).toBe(20);
      expect(currentContext()).toBeUndefined();
      await get('/context').expect(401).expect('WWW-Authenticate', 'Bearer');
    },
  );
});
