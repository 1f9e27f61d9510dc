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
export const SecondApproverNeeded = defineError(
  'second_approver_needed',
  'forbidden',
  'Another officer must approve what you asked for.',
);
export const NotFound = defineError('not_found', 'missing', 'There is no such resource.');

export const ChangedMeanwhile = defineError(
  'changed_meanwhile',
  'conflict',
  'Someone has changed this since you read it. Read it again, and then decide.',
);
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

/** What is wrong with a field. A page can word it from its `code` and the `values` that its message names. */
export interface FieldFault {
  code: string;
  /** The rest of a sentence that starts with the field's name. */
  message: string;
  values?: Record<string, string | number | string[]>;
}

export interface FieldError extends FieldFault {
  field: string;
}

/** Enough to fix a request by, and a bound on the answer to one with thousands of unknown fields. */
const MAX_FIELD_ERRORS = 20;

export function invalidFields(found: FieldError[]): DomainError {
  const errors = found.slice(0, MAX_FIELD_ERRORS);
  const detail = `${errors.map(({ field, message }) => `${field} ${message}`).join('; ')}.`;
  return new ValidationFailed({ detail, members: { errors } });
}

export function invalidField(
  field: string,
  code: string,
  message: string,
  values?: FieldFault['values'],
): DomainError {
  return invalidFields([{ field, code, message, values }]);
}

/** The database's encoding lacks a character that a request holds. */
export class UnstorableText extends ValidationFailed {
  constructor(private readonly character: string) {
    super({ detail: "A text has a character that this installation's database cannot store." });
  }

  /** The same refusal, naming the fields among a request's body and query that have the character. */
  among(...inputs: unknown[]): DomainError {
    const { character } = this;
    const message = `has the character ${character}, which this installation's database cannot store`;
    const fault = { code: 'unstorable_character', message, values: { character } };
    const fields = inputs
      .flatMap((input) => Object.entries(input ?? {}))
      .filter(([name, value]) => !/password/i.test(name) && String(value).includes(this.character));
    return fields.length > 0 ? invalidFields(fields.map(([field]) => ({ field, ...fault }))) : this;
  }
}

export function orNotFound<Found>(found: Found | null | undefined): Found {
  if (found === undefined || found === null) throw new NotFound();
  return found;
}

/** Call it under the lock that the change takes. A change that sent no version is not checked. */
export function refuseIfChanged(sentVersion: number | undefined, currentVersion: number): void {
  if (sentVersion !== undefined && sentVersion !== currentVersion) throw new ChangedMeanwhile();
}
