import type { KeyObject } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import { Strategy } from 'passport-jwt';
import { InvalidToken } from '../security.errors';
import { type Caller, type Claims, toCaller } from './caller.mapper';
import type { RealmKeys } from './realm.keys';
import { underSecondFactorRule } from './second-factor.rules';

export const STRATEGY_NAME = 'keycloak';
export const CLOCK_TOLERANCE_SECONDS = 5;

/** What must be known of a token to accept it again without checking its signature. */
export interface VerifiedToken {
  caller: Caller;
  /** The caller while `Keycloak__StaffSecondFactor` is on, which a reload can change during a token's life. */
  strictCaller: Caller;
  issuedAtMs: number;
  acceptedUntilMs: number;
  keyId: string;
  key: KeyObject;
}

/** Passport keeps one strategy per name for the whole process, so each request brings what it is judged by. */
export interface TokenRequest {
  headers: IncomingHttpHeaders;
  keys: RealmKeys;
  audience: string | false;
  rolePrefix: string;
  signingKey?: Pick<VerifiedToken, 'keyId' | 'key'>;
}

@Injectable()
export class KeycloakStrategy extends PassportStrategy(Strategy, STRATEGY_NAME) {
  constructor() {
    super({
      jwtFromRequest: (request: TokenRequest) => bearerToken(request.headers.authorization) ?? null,
      algorithms: ['RS256'],
      jsonWebTokenOptions: { clockTolerance: CLOCK_TOLERANCE_SECONDS },
      passReqToCallback: true,
      secretOrKeyProvider: (request: TokenRequest, token: string, done) => {
        request.keys.keyOf(token).then((signingKey) => {
          request.signingKey = signingKey;
          // jsonwebtoken takes a parsed key, which is three times as fast as PEM text; the typings lag.
          done(null, signingKey.key as unknown as Buffer);
        }, done);
      },
    });
  }

  /** The checks that passport-jwt does not make, or could make only against values fixed at start. */
  validate(
    { keys, audience, rolePrefix, signingKey }: Required<TokenRequest>,
    claims: Claims,
  ): VerifiedToken {
    const { sub, exp, iat } = claims;
    keys.checkIssuer(claims.iss);
    if (audience !== false && ![claims.aud].flat().includes(audience))
      throw new InvalidToken('wrong_audience');
    if (claims.typ !== 'Bearer') throw new InvalidToken('wrong_token_type');
    if (typeof exp !== 'number') throw new InvalidToken('missing_claim');
    if (typeof sub !== 'string' || sub === '') throw new InvalidToken('missing_claim');
    const caller = toCaller(claims as Claims & { sub: string }, rolePrefix);
    return {
      caller,
      strictCaller: underSecondFactorRule(caller, rolePrefix),
      issuedAtMs: typeof iat === 'number' ? iat * 1000 : 0,
      acceptedUntilMs: (exp + CLOCK_TOLERANCE_SECONDS) * 1000,
      keyId: signingKey.keyId,
      key: signingKey.key,
    };
  }
}

function bearerToken(authorization: string | undefined): string | undefined {
  return authorization?.slice(0, 7).toLowerCase() === 'bearer ' ? authorization.slice(7).trim() : undefined;
}
