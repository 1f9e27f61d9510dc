import { SecurityError } from '@app/security';
import { DomainError } from './domain.error';

/** Text only: an error's other properties may hold a request with its secrets. */
export function describeFailure(thrown: unknown): string {
  if (thrown instanceof SecurityError) return thrown.reason;
  if (thrown instanceof DomainError) return typeof thrown.cause === 'string' ? thrown.cause : thrown.message;
  return (thrown as Partial<Error> | undefined)?.stack ?? String(thrown);
}
