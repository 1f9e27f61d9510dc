import type { IncomingHttpHeaders } from 'node:http';
import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import { Strategy } from 'passport-jwt';
import { type Caller, type Claims, toCaller } from '../caller.mapper';
import { InvalidToken } from '../security.errors';
import type { KeycloakSettings } from '../settings/security.settings';
import type { RealmKeys, SigningKey } from './realm.keys';
import { underSecondFactorRule } from './second-factor.rules';

export const STRATEGY_NAME = 'keycloak';
const CLOCK_TOLERANCE_SECONDS = 5;

export const SIGNATURE_CHECKS = {
  algorithms: ['RS256' as const],
  clockTolerance: CLOCK_TOLERANCE_SECONDS,
};

/** What must be known of a token to accept it again without checking its signature. */
export interface VerifiedToken extends SigningKey {
  caller: Caller;
  /** The caller while `Keycloak__StaffSecondFactor` is on, which a reload can change during a token's life. */
  strictCaller: Caller;
  issuedAtMs: number;
  acceptedUntilMs: number;
}

/** Passport keeps one strategy per name for the whole process, so each request brings what it is judged by. */
export interface TokenRequest {
  headers: IncomingHttpHeaders;
  keys: RealmKeys;
  settings: KeycloakSettings;
  signingKey?: SigningKey;
}

@Injectable()
export class KeycloakStrategy extends PassportStrategy(Strategy, STRATEGY_NAME) {
  constructor() {
    super({
      jwtFromRequest: (request: TokenRequest) => bearerToken(request.headers.authorization) ?? null,
      algorithms: SIGNATURE_CHECKS.algorithms,
      jsonWebTokenOptions: { clockTolerance: SIGNATURE_CHECKS.clockTolerance },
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

  validate(request: Required<TokenRequest>, claims: Claims): VerifiedToken {
    return toVerifiedToken(claims, request);
  }
}

/** The checks that follow the signature's: passport-jwt makes none of them, or only against values fixed at start. */
export function toVerifiedToken(
  claims: Claims,
  { keys, settings, signingKey }: Required<Omit<TokenRequest, 'headers'>>,
): VerifiedToken {
  const { Audience, ValidateAudience, RolePrefix } = settings;
  const { sub, exp, iat } = claims;
  keys.checkIssuer(claims.iss);
  if (ValidateAudience && ![claims.aud].flat().includes(Audience)) throw new InvalidToken('wrong_audience');
  if (claims.typ !== 'Bearer') throw new InvalidToken('wrong_token_type');
  if (typeof exp !== 'number') throw new InvalidToken('missing_claim');
  if (typeof sub !== 'string' || sub === '') throw new InvalidToken('missing_claim');
  const caller = toCaller(claims as Claims & { sub: string }, RolePrefix);
  return {
    caller,
    strictCaller: underSecondFactorRule(caller, RolePrefix),
    issuedAtMs: typeof iat === 'number' ? iat * 1000 : 0,
    acceptedUntilMs: (exp + CLOCK_TOLERANCE_SECONDS) * 1000,
    keyId: signingKey.keyId,
    key: signingKey.key,
  };
}

export function bearerToken(authorization: string | undefined): string | undefined {
  return authorization?.slice(0, 7).toLowerCase() === 'bearer ' ? authorization.slice(7).trim() : undefined;
}
