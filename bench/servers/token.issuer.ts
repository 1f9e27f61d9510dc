import { generateKeyPairSync, randomUUID } from 'node:crypto';
import Fastify from 'fastify';
import { sign } from 'jsonwebtoken';

const REALM = '/realms/wallet-realm';
const KEY_ID = 'benchmark';
const LIFE_SECONDS = 3_600;

/**
 * Keycloak as far as the benchmark needs it: tokens of the same shape and key size, but with no password to
 * hash and a life that outlasts a run. No measured request calls it.
 */
export class TokenIssuer {
  url = '';
  private readonly keys = generateKeyPairSync('rsa', { modulusLength: 2048 });
  private readonly loginIds = new Map<string, string>();
  private readonly server = Fastify({ forceCloseConnections: true });

  async start(): Promise<void> {
    const key = { ...this.keys.publicKey.export({ format: 'jwk' }), kid: KEY_ID, use: 'sig', alg: 'RS256' };
    this.server.addContentTypeParser(
      'application/x-www-form-urlencoded',
      { parseAs: 'string' },
      (_, text, done) => done(null, new URLSearchParams(text as string)),
    );
    this.server
      .get(`${REALM}/.well-known/openid-configuration`, () => ({ issuer: this.url + REALM }))
      .get(`${REALM}/protocol/openid-connect/certs`, () => ({ keys: [key] }))
      .post<{ Body: URLSearchParams }>(`${REALM}/protocol/openid-connect/token`, ({ body }) => {
        const client = body.get('client_id');
        return {
          access_token: this.sign({ sub: randomUUID(), azp: client, client_id: client }),
          expires_in: LIFE_SECONDS,
        };
      })
      .get(`/admin${REALM}/users`, () => [])
      .post<{ Body: { email: string } }>(`/admin${REALM}/users`, ({ body }, reply) =>
        reply
          .status(201)
          .header('location', `/users/${this.loginIdOf(body.email)}`)
          .send(),
      );
    this.url = await this.server.listen({ host: '127.0.0.1', port: 0 });
  }

  tokenOf(email: string, role: string): string {
    return this.sign({
      sub: this.loginIdOf(email),
      azp: 'wallet-client',
      sid: randomUUID(),
      realm_access: { roles: ['default-roles-wallet-realm', 'offline_access', 'uma_authorization', role] },
      scope: 'email profile',
      email_verified: false,
      name: 'Benchmark Customer',
      preferred_username: email,
      given_name: 'Benchmark',
      family_name: 'Customer',
      email,
    });
  }

  stop(): Promise<void> {
    return this.server.close();
  }

  private loginIdOf(email: string): string {
    const id = this.loginIds.get(email) ?? randomUUID();
    this.loginIds.set(email, id);
    return id;
  }

  private sign(claims: object): string {
    return sign({ typ: 'Bearer', ...claims }, this.keys.privateKey, {
      algorithm: 'RS256',
      keyid: KEY_ID,
      issuer: this.url + REALM,
      audience: 'wallet-api',
      jwtid: randomUUID(),
      expiresIn: LIFE_SECONDS,
    });
  }
}
