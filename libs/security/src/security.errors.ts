import { HttpException, HttpStatus } from '@nestjs/common';

/**
 * An HTTP exception, so that any Nest application answers with the right status and no filter of ours.
 * `code` is for the client; `reason` is for logs and metrics, and comes from a fixed set.
 */
export class SecurityError extends HttpException {
  constructor(
    status: HttpStatus,
    readonly code: string,
    readonly reason: string,
    detail: string,
  ) {
    super({ statusCode: status, code, message: detail }, status);
  }
}

const TOKEN_FAULTS = {
  missing_token: 'This route needs a bearer token in the Authorization header.',
  malformed_token: 'The token is not a signed JWT.',
  unknown_key: 'The token is not signed by a key of this realm.',
  bad_signature: 'The token has no valid RS256 signature.',
  expired_token: 'The token has expired.',
  early_token: 'The token is not valid yet.',
  wrong_issuer: 'The token comes from another issuer.',
  wrong_audience: 'The token is meant for another audience.',
  wrong_token_type: 'The token is not of the type that this route takes.',
  missing_claim: 'The token lacks a required claim.',
  revoked_token: 'The session of this token has ended.',
};

export class InvalidToken extends SecurityError {
  constructor(reason: keyof typeof TOKEN_FAULTS) {
    super(HttpStatus.UNAUTHORIZED, 'unauthorized', reason, TOKEN_FAULTS[reason]);
  }

  /** RFC 6750: a request without a token gets no error code. */
  get challenge(): string {
    if (this.reason === 'missing_token') return 'Bearer';
    return `Bearer error="invalid_token", error_description="${this.message}"`;
  }
}

/** RFC 9470: the token is good, and a stronger sign-in would give one that passes. */
export class SecondFactorNeeded extends SecurityError {
  constructor() {
    super(
      HttpStatus.UNAUTHORIZED,
      'insufficient_user_authentication',
      'missing_second_factor',
      'Staff need a second factor. Sign in again with a one-time code. If you have none yet, set one up by signing in through the browser.',
    );
  }

  get challenge(): string {
    return `Bearer error="${this.code}", error_description="${this.message}"`;
  }
}

export class AccessDenied extends SecurityError {
  constructor(reason: 'missing_role' | 'client_not_allowed', detail: string) {
    super(HttpStatus.FORBIDDEN, 'forbidden', reason, detail);
  }
}

export class IdentityUnavailable extends SecurityError {
  constructor(reason: 'no_signing_keys' | 'no_service_token') {
    const detail = 'The identity provider cannot be reached. Try again shortly.';
    super(HttpStatus.SERVICE_UNAVAILABLE, 'service_unavailable', reason, detail);
  }
}
