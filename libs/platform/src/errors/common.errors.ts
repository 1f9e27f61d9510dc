import { defineError, type DomainError } from './domain.error';

export const ValidationFailed = defineError('validation_failed', 'invalid', 'The request is not valid.');
export const MalformedRequest = defineError(
  'malformed_request',
  'invalid',
  'The request is not complete, well-formed HTTP.',
);
export const OwnAccount = defineError(
  'own_account',
  'forbidden',
  'Staff cannot do this to their own account or money. Ask a colleague.',
);
export const NotFound = defineError('not_found', 'missing', 'There is no such resource.');

export const BodyTooLarge = defineError('payload_too_large', 'too_large', 'The body is larger than 64 KiB.');
export const UnsupportedMediaType = defineError(
  'unsupported_media_type',
  'unreadable',
  'Send the body as JSON, with the header Content-Type: application/json.',
);
export const RateLimited = defineError(
  'rate_limited',
  'limited',
  'Too many requests from this address. Wait for the seconds in Retry-After.',
);
export const InternalError = defineError(
  'internal_error',
  'bug',
  'The server failed. Quote the request id when you report this.',
);
export const BadGateway = defineError('bad_gateway', 'unreachable', 'The service did not answer.');
export const Unavailable = defineError(
  'service_unavailable',
  'unavailable',
  'The service cannot answer now. Try again, with the same Idempotency-Key if you sent one.',
);
/** Nothing was done, because someone else held a lock. */
export class Busy extends Unavailable {}
export const GatewayTimeout = defineError('gateway_timeout', 'timed_out', 'The service answered too slowly.');

export interface FieldError {
  field: string;
  message: string;
}

/** Enough to fix a request by, and a bound on the answer to one with thousands of unknown fields. */
const MAX_FIELD_ERRORS = 20;

export function invalidFields(found: FieldError[]): DomainError {
  const errors = found.slice(0, MAX_FIELD_ERRORS);
  const detail = `${errors.map(({ field, message }) => `${field} ${message}`).join('; ')}.`;
  return new ValidationFailed({ detail, members: { errors } });
}

export function invalidField(field: string, message: string): DomainError {
  return invalidFields([{ field, message }]);
}

/** The database's encoding lacks a character that a request holds. */
export class UnstorableText extends ValidationFailed {
  constructor(private readonly character: string) {
    super({ detail: "A text has a character that this installation's database cannot store." });
  }

  /** The same refusal, naming the fields among a request's body and query that have the character. */
  among(...inputs: unknown[]): DomainError {
    const message = `has the character ${this.character}, which this installation's database cannot store`;
    const fields = inputs
      .flatMap((input) => Object.entries(input ?? {}))
      .filter(([name, value]) => !/password/i.test(name) && String(value).includes(this.character));
    return fields.length > 0 ? invalidFields(fields.map(([field]) => ({ field, message }))) : this;
  }
}

export function orNotFound<Found>(found: Found | null | undefined): Found {
  if (found === undefined || found === null) throw new NotFound();
  return found;
}
