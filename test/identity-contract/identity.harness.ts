import { createPublicKey, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { freePort, KeycloakAdmin } from '@app/dev-stack';
import { verify } from 'jsonwebtoken';

export const PUBLIC_URL = 'http://localhost:5999';
export const ISSUER = `${PUBLIC_URL}/realms/wallet-realm`;
export const PASSWORD = 'wallet-dev-password';
export const DEFAULT_ROLES = ['default-roles-wallet-realm', 'offline_access', 'uma_authorization'];

export const newEmail = () => `${randomUUID()}@example.com`;

/** Within five seconds: Keycloak reads the clock more than once for one token. */
export const about = (seconds) => expect.closeTo(seconds, -1);

async function answerOf(request) {
  const response = await request;
  const body = await response.text();
  return { status: response.status, body: body ? JSON.parse(body) : undefined, headers: response.headers };
}

/**
 * Runs an identity server for the tests of the enclosing suite, beside a receiver of its logout tokens.
 * `start` takes `{ dataDir, port, publicUrl, backchannelUrl }` and gives `{ baseUrl, admin, stop }`.
 */
export function useIdentityServer(start) {
  const logoutTokens = [];
  const receiver = createServer(async (request, response) => {
    if (identity.receiverIsBroken) return request.socket.destroy();
    logoutTokens.push(new URLSearchParams(await text(request)).get('logout_token'));
    response.end();
  });
  let options, server, admin;

  const realmUrl = () => `${server.baseUrl}/realms/wallet-realm`;
  const post = (path, form, headers = {}) =>
    answerOf(
      fetch(`${realmUrl()}/protocol/openid-connect/${path}`, {
        method: 'POST',
        headers,
        body: new URLSearchParams(form),
      }),
    );

  const identity = {
    receiverIsBroken: false,
    realmUrl,
    post,
    admin: () => admin,
    get: (path) => answerOf(fetch(realmUrl() + path)),
    token: (form) => post('token', form),
    login: (username, password = PASSWORD, more = {}) =>
      post('token', { grant_type: 'password', client_id: 'wallet-client', username, password, ...more }),
    refresh: (refresh_token) =>
      post('token', { grant_type: 'refresh_token', client_id: 'wallet-client', refresh_token }),
    logout: (refresh_token) => post('logout', { client_id: 'wallet-client', refresh_token }),

    async serviceLogin(client_id) {
      const client_secret = await admin.clientSecret(client_id);
      return post('token', { grant_type: 'client_credentials', client_id, client_secret });
    },

    async person(roles = []) {
      const email = newEmail();
      const id = await admin.ensureUser({
        email,
        password: PASSWORD,
        firstName: 'Ada',
        lastName: 'Byron',
        roles,
      });
      return { id, email };
    },

    adminApi: (token) => (method, path, body?) =>
      answerOf(
        fetch(`${server.baseUrl}/admin/realms/wallet-realm${path}`, {
          method,
          headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
          body: JSON.stringify(body),
        }),
      ),

    /** The claims of a token, checked against the published keys. */
    async claimsOf(token) {
      const { keys } = (await identity.get('/protocol/openid-connect/certs')).body;
      const { kid } = JSON.parse(Buffer.from(token.split('.')[0], 'base64url').toString());
      const key = createPublicKey({
        format: 'jwk',
        key: keys.find((jwk) => jwk.kid === kid && jwk.use === 'sig'),
      });
      return verify(token, key, { algorithms: ['RS256'], issuer: ISSUER });
    },

    async logoutsOf(userId) {
      return (await Promise.all(logoutTokens.map(identity.claimsOf))).filter(({ sub }) => sub === userId);
    },

    async restart() {
      await server.stop();
      server = await start(options);
    },
  };

  beforeAll(async () => {
    await once(receiver.listen(0, '127.0.0.1'), 'listening');
    options = {
      dataDir: mkdtempSync(join(tmpdir(), 'wallet identity ')),
      port: await freePort(),
      publicUrl: PUBLIC_URL,
      backchannelUrl: `http://127.0.0.1:${receiver.address().port}/backchannel-logout`,
    };
    server = await start(options);
    admin = new KeycloakAdmin({ baseUrl: server.baseUrl, ...server.admin });
  }, 20 * 60_000); // Keycloak's first start downloads it.

  afterAll(async () => {
    await server?.stop();
    receiver.close().closeAllConnections();
    rmSync(options.dataDir, { recursive: true });
  });

  return identity;
}
