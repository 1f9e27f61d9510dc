import { createPublicKey, generateKeyPairSync, randomUUID, sign } from 'node:crypto';
import { type Answer, MockServer, type Received } from './mock.server';

/** Not the address at which the mock is reached, as with a Keycloak behind a gateway. */
export const ISSUER = 'https://login.invalid/realms/wallet-realm';

export const nowSeconds = () => Math.floor(Date.now() / 1000);

export function newKey() {
  const { privateKey } = generateKeyPairSync('rsa', {
    modulusLength: 2048,
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
    publicKeyEncoding: { type: 'spki', format: 'pem' },
  });
  return { kid: randomUUID() as string, privateKey, publicKey: createPublicKey(privateKey) };
}

const FIRST_KEY = newKey();

export interface Signing {
  key?: typeof FIRST_KEY;
  header?: object;
  signature?: (input: Buffer) => Buffer;
}

/** An identity provider whose keys the test holds, so that it can issue what no real one would. */
export class MockIssuer extends MockServer {
  readonly key = FIRST_KEY;
  published: (typeof FIRST_KEY & { use?: string })[] = [FIRST_KEY];
  clientSecret = randomUUID() as string;
  serviceTokenSeconds = 300;
  readonly serviceTokens: string[] = [];

  /** A person's valid access token, but for `claims`. An undefined claim is left out. */
  token(claims: object = {}, { key = this.key, header, signature }: Signing = {}) {
    const iat = nowSeconds();
    const usual = { iss: ISSUER, aud: 'wallet-api', typ: 'Bearer', azp: 'wallet-client', exp: iat + 300 };
    const input = [
      { alg: 'RS256', typ: 'JWT', kid: key.kid, ...header },
      { ...usual, iat, sub: randomUUID(), sid: randomUUID(), ...claims },
    ]
      .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
      .join('.');
    const signed = signature?.(Buffer.from(input)) ?? sign('sha256', Buffer.from(input), key.privateKey);
    return `${input}.${signed.toString('base64url')}`;
  }

  person(roles: string[], claims: object = {}) {
    return this.token({ realm_access: { roles }, ...claims });
  }

  service(clientId: string, claims: object = {}) {
    return this.token({ azp: clientId, client_id: clientId, sid: undefined, ...claims });
  }

  override answer = ({ path, body }: Received): Answer => {
    if (path.endsWith('/openid-configuration')) return { body: { issuer: ISSUER } };
    if (path.endsWith('/token')) return this.grant(new URLSearchParams(body));
    if (!path.endsWith('/certs')) return {};
    const keys = this.published.map(({ kid, publicKey, use = 'sig' }) => ({
      kid,
      use,
      ...publicKey.export({ format: 'jwk' }),
    }));
    return { body: { keys } };
  };

  private grant(form: URLSearchParams): Answer {
    if (form.get('client_secret') !== this.clientSecret) {
      return { status: 401, body: { error: 'unauthorized_client' } };
    }
    const token = this.service(form.get('client_id'));
    this.serviceTokens.push(token);
    return { body: { access_token: token, expires_in: this.serviceTokenSeconds } };
  }
}
