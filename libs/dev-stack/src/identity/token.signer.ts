import {
  createHash,
  createPrivateKey,
  createPublicKey,
  createSecretKey,
  generateKeyPairSync,
  type KeyObject,
  randomUUID,
} from 'node:crypto';
import { join } from 'node:path';
import { type JwtPayload, sign, verify } from 'jsonwebtoken';
import { randomSecret, remembered } from '../host/private.files';

/** `Master` is the master realm's access token. */
export type TokenType = 'Bearer' | 'ID' | 'Logout' | 'Refresh' | 'Master';

// Tokens that only their issuer reads are not signed with the published key.
const algorithmOf = (type: TokenType): 'HS512' | 'RS256' =>
  type === 'Refresh' || type === 'Master' ? 'HS512' : 'RS256';

function makeKeys(): { rsa: string; hmac: string } {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  return { rsa: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(), hmac: randomSecret() };
}

export class TokenSigner {
  readonly publicJwk: { kid: string; alg: string; use: string };
  private readonly keys: Record<'RS256' | 'HS512', { signing: KeyObject; checking: KeyObject }>;

  constructor(
    home: string,
    readonly issuer: string,
  ) {
    const { rsa, hmac } = remembered(join(home, 'keys.json'), makeKeys);
    const publicKey = createPublicKey(rsa);
    const secret = createSecretKey(hmac, 'hex');
    this.keys = {
      RS256: { signing: createPrivateKey(rsa), checking: publicKey },
      HS512: { signing: secret, checking: secret },
    };
    const kid = createHash('sha256')
      .update(publicKey.export({ type: 'spki', format: 'der' }))
      .digest('base64url');
    this.publicJwk = { kid, alg: 'RS256', use: 'sig', ...publicKey.export({ format: 'jwk' }) };
  }

  sign(type: TokenType, lifeSeconds: number, claims: object): string {
    const alg = algorithmOf(type);
    return sign({ jti: randomUUID(), iss: this.issuer, typ: type, ...claims }, this.keys[alg].signing, {
      expiresIn: lifeSeconds,
      algorithm: alg,
      header: { alg, typ: type === 'Logout' ? 'logout+jwt' : 'JWT', kid: this.publicJwk.kid },
    });
  }

  /** The claims of a valid token of that type, and otherwise undefined. */
  read(type: TokenType, token: string): Record<string, unknown> | undefined {
    const algorithm = algorithmOf(type);
    try {
      const claims = verify(token, this.keys[algorithm].checking, {
        algorithms: [algorithm],
        issuer: this.issuer,
      });
      return (claims as JwtPayload).typ === type ? (claims as JwtPayload) : undefined;
    } catch {
      return undefined;
    }
  }
}
