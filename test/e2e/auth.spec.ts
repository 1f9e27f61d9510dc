import { generateKeyPairSync } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import jwt from 'jsonwebtoken';
import request from 'supertest';
import { Client, type Customer, eventually, sharedProduct } from '../harness';
import { privateListeners } from '../harness/metrics.reader';
import { expectProblem } from '../harness/problem.checks';
import { head, sendRaw } from '../harness/raw.client';

const product = sharedProduct();

const logIn = (body: object | string) => product.anonymous.post('/auth/login', body);
const holderOf = (token: unknown) => new Client(product.addresses, String(token));

/** At the customer, wallet, transaction and fraud services, and at the gateway. */
const ACCEPTED = [200, 200, 200, 403, 400];
const ENDED = [401, 401, 401, 401, 401];

async function statusesOf(client: Client) {
  const reads = ['/customers/me', '/wallets', '/transactions', '/admin/fraud/rules'].map((path) =>
    client.get(path),
  );
  return (await Promise.all([...reads, client.post('/auth/logout', {})])).map(({ status }) => status);
}

const expectEnded = (client: Client) =>
  eventually(async () => expect(await statusesOf(client)).toEqual(ENDED), 10_000);

describe('signing in', () => {
  let customer: Customer;
  beforeAll(async () => (customer = await product.customer()));

  it('takes the form as curl -d sends it, with nothing escaped and no secret', async () => {
    const form = `grant_type=password&client_id=wallet-client&username=${customer.email}&password=${customer.password}`;
    const headers = {
      'User-Agent': 'curl/8.5.0',
      Accept: '*/*',
      'Content-Length': form.length,
      'Content-Type': 'application/x-www-form-urlencoded',
    };

    const answer = await sendRaw(
      product.addresses.gatewayUrl,
      head('POST', '/api/v1/auth/login', headers) + form,
    );

    expect(answer).toMatchObject({
      status: 200,
      headers: { 'cache-control': 'no-store' },
      body: { token_type: 'Bearer', expires_in: 300, refresh_token: expect.any(String) },
    });
    await holderOf(answer.body.access_token).get('/customers/me').expect(200, new RegExp(customer.id));
  });

  it("takes JSON, an email as people type it, and an OAuth client's empty fields", async () => {
    const { email, password } = customer;

    const { body } = await logIn({ username: ` ${email.toUpperCase()} `, password }).expect(200);

    expect(await statusesOf(holderOf(body.access_token))).toEqual(ACCEPTED);
    await logIn(`grant_type=password&client_secret=&scope=&username=${email}&password=${password}`).expect(
      200,
    );
  });

  it('answers a wrong password and an unknown user alike, as Keycloak does, and trims no password', async () => {
    const { email, password } = await product.customer();

    for (const attempt of [
      { username: email, password: ` ${password}` },
      { username: `unknown-${email}`, password },
    ]) {
      await logIn(attempt).expect(400, {
        error: 'invalid_grant',
        error_description: 'Invalid user credentials',
      });
    }
  });

  it('gives new tokens for a refresh token, once', async () => {
    const form = `grant_type=refresh_token&refresh_token=${(await product.signIn(customer)).refreshToken}`;
    // Keycloak dates tokens to the second, and cannot tell an old one from those issued within the same.
    await sleep(1_000);

    const { body } = await logIn(form).expect(200);

    expect(await statusesOf(holderOf(body.access_token))).toEqual(ACCEPTED);
    await logIn({ refresh_token: body.refresh_token }).expect(200);
    await logIn(form).expect(400, /invalid_grant/);
  });

  it('refuses every other grant by name, even with a right secret', async () => {
    const secret = await product.keycloak.clientSecret('payments-client');
    const service = `client_id=payments-client&client_secret=${secret}`;

    for (const form of [
      `grant_type=client_credentials&${service}`,
      `grant_type=password&grant_type=client_credentials&${service}`,
      'grant_type=authorization_code&code=a',
      'grant_type=urn:ietf:params:oauth:grant-type:token-exchange&subject_token=a',
      'grant_type=constructor',
    ]) {
      const answer = await logIn(form);
      expectProblem(answer, 400, 'unsupported_grant_type');
      expect(answer.body.error).toBe('unsupported_grant_type');
    }
  });

  it.each([
    [{ username: 'a' }, 'password', 'required'],
    [{ grant_type: 'refresh_token' }, 'refresh_token', 'required'],
    [{ username: 'a', password: 'b', remember: true }, 'remember', 'unknown_field'],
    [{ username: ['a'], password: 'b' }, 'username', 'wrong_type'],
    [{ grant_type: 7, username: 'a', password: 'b' }, 'grant_type', 'wrong_type'],
  ])('names what is wrong with %j', async (body, field, code) => {
    expect((await logIn(body).expect(400)).body.errors).toMatchObject([
      { field, code, message: expect.any(String) },
    ]);
  });
});

describe('ending sessions', () => {
  let first: Customer, second: Customer, bystander: Customer;
  beforeAll(async () => (bystander = await product.customer()));
  beforeEach(async () => {
    first = await product.customer();
    second = await product.signIn(first);
    // Each service now remembers the tokens as verified.
    for (const session of [first, second]) expect(await statusesOf(session)).toEqual(ACCEPTED);
  });
  afterEach(async () => expect(await statusesOf(bystander)).toEqual(ACCEPTED));

  it("logout ends all of one session's tokens at every service, and no other session", async () => {
    const { body: renewed } = await logIn({ refresh_token: first.refreshToken }).expect(200);

    await first.post('/auth/logout', { refresh_token: renewed.refresh_token }).expect(204);

    await expectEnded(first);
    await expectEnded(holderOf(renewed.access_token));
    await first.get('/wallets').expect('www-authenticate', /invalid_token.*session of this token has ended/);
    await logIn({ refresh_token: renewed.refresh_token }).expect(400);
    expect(await statusesOf(second)).toEqual(ACCEPTED);
  });

  it("logout ends nothing when the refresh token is not that of the caller's session", async () => {
    const forged = `${first.refreshToken.slice(0, -8)}AAAAAAAA`;

    for (const refresh_token of [
      'junk',
      'eyJ0eXAiOiJKV1QifQ.bm8.c2ln',
      forged,
      second.refreshToken,
      bystander.refreshToken,
    ]) {
      expectProblem(await first.post('/auth/logout', { refresh_token }), 400, 'validation_failed');
    }

    for (const session of [first, second]) expect(await statusesOf(session)).toEqual(ACCEPTED);
  });

  it('closing a customer ends all their sessions, and their login', async () => {
    await product.admin.post(`/admin/customers/${first.id}/close`, {}).expect(200);

    for (const session of [first, second]) await expectEnded(session);
    await logIn({ refresh_token: second.refreshToken }).expect(400);
    await logIn({ username: first.email, password: first.password }).expect(400);
  });

  it('a sign-out in Keycloak ends all sessions of the user, who can sign in again at once', async () => {
    await product.keycloak.signOut(first.email);

    for (const session of [first, second]) await expectEnded(session);
    expect(await statusesOf(await product.signIn(first))).toEqual(ACCEPTED);
  });

  it('a forged logout token ends nothing, nor does a real token of another type', async () => {
    const { header, payload } = jwt.decode(first.token, { complete: true });
    const { iss, sub, sid } = payload as jwt.JwtPayload;
    const events = { 'http://schemas.openid.net/event/backchannel-logout': {} };
    const claims = { iss, sub, sid, events, typ: 'Logout', aud: 'wallet-client', jti: 'a' };
    const sign = (key: jwt.Secret, algorithm: jwt.Algorithm) =>
      jwt.sign(claims, key, { algorithm, keyid: header.kid, expiresIn: 120 });
    const otherKey = sign(generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey, 'RS256');
    const borrowedSignature = otherKey.replace(/[^.]+$/, first.token.split('.')[2]);
    const tokens = [
      otherKey,
      borrowedSignature,
      sign('secret', 'HS256'),
      sign('', 'none'),
      first.token,
      first.refreshToken,
    ];

    for (const url of privateListeners(product)) {
      for (const logout_token of tokens) {
        await request(url).post('/backchannel-logout').type('form').send({ logout_token }).expect(401);
      }
    }

    expect(await statusesOf(first)).toEqual(ACCEPTED);
  });
});
