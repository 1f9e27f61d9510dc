/** What went wrong, in terms that business code can state. The problem filter turns each into a status. */
export type ErrorKind =
  | 'invalid'
  | 'forbidden'
  | 'missing'
  | 'conflict'
  | 'gone'
  | 'too_large'
  | 'unreadable'
  | 'refused'
  | 'limited'
  | 'bug'
  | 'unreachable'
  | 'unavailable'
  | 'timed_out';

export interface ErrorDetails {
  /** Replaces the error's usual explanation. */
  detail?: string;
  /** Shown to the client beside the standard members. */
  members?: Record<string, unknown>;
  /** Logged, and never shown. */
  cause?: string;
  /** For the header `Retry-After`. */
  retryAfterSeconds?: number;
}

/** An error with a stable code, which clients may rely on. */
export class DomainError extends Error {
  readonly members?: Record<string, unknown>;
  readonly retryAfterSeconds?: number;

  constructor(
    readonly code: string,
    readonly kind: ErrorKind,
    detail: string,
    { members, cause, retryAfterSeconds }: ErrorDetails = {},
  ) {
    super(detail, { cause });
    this.members = members;
    this.retryAfterSeconds = retryAfterSeconds;
  }
}

export interface ErrorClass {
  new (details?: ErrorDetails): DomainError;
  readonly code: string;
  readonly kind: ErrorKind;
  readonly detail: string;
}

/** The same class is thrown, and listed in a route's `@Operation` for the OpenAPI document. */
export function defineError(code: string, kind: ErrorKind, detail: string): ErrorClass {
  return class extends DomainError {
    static readonly code = code;
    static readonly kind = kind;
    static readonly detail = detail;

    constructor(details?: ErrorDetails) {
      super(code, kind, details?.detail ?? detail, details);
    }
  };
}
