import { STATUS_CODES } from 'node:http';

/** An answer other than success, with the status and the body that Keycloak gives. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly body: object = { error: `HTTP ${status} ${STATUS_CODES[status] ?? ''}` },
  ) {
    super(JSON.stringify(body));
  }
}

export function oauthRefusal(status: number, error: string, description: string): Refusal {
  return new Refusal(status, { error, error_description: description });
}

export function invalidGrant(description: string): Refusal {
  return oauthRefusal(400, 'invalid_grant', description);
}
