import { STATUS_CODES } from 'node:http';
import { HttpException } from '@nestjs/common';
import { SecurityError } from '@app/security';
import { InternalError, invalidField, NotFound, UnsupportedMediaType } from './common.errors';
import { DomainError, type ErrorKind } from './domain.error';

export const PROBLEM_TYPE = 'application/problem+json';

export const STATUS_OF: Record<ErrorKind, number> = {
  invalid: 400,
  forbidden: 403,
  missing: 404,
  conflict: 409,
  gone: 410,
  too_large: 413,
  unreadable: 415,
  refused: 422,
  limited: 429,
  bug: 500,
  unreachable: 502,
  unavailable: 503,
  timed_out: 504,
};

/** RFC 9457 problem details. */
export interface Problem {
  status: number;
  title: string;
  detail: string;
  code: string;
  requestId: string;
}

export function problem(status: number, code: string, detail: string, requestId: string): Problem {
  return { status, title: STATUS_CODES[status] ?? 'Error', detail, code, requestId };
}

/** Whatever was thrown, as the client may see it. */
export function toProblem(thrown: unknown, requestId: string): Problem {
  if (thrown instanceof SecurityError)
    return problem(thrown.getStatus(), thrown.code, thrown.message, requestId);
  const error = thrown instanceof DomainError ? thrown : fromFramework(thrown);
  return { ...problem(STATUS_OF[error.kind], error.code, error.message, requestId), ...error.members };
}

function fromFramework(thrown: unknown): DomainError {
  const status = thrown instanceof HttpException ? thrown.getStatus() : 500;
  if (status === 404) return new NotFound({ detail: 'There is no such route.' });
  if (status === 415) return new UnsupportedMediaType();
  return status < 500 ? invalidField('request', 'malformed', 'is not well-formed HTTP') : new InternalError();
}
