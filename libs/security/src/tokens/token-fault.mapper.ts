import { NotBeforeError, TokenExpiredError } from 'jsonwebtoken';
import { messageOf } from '../error.message';
import { InvalidToken, SecurityError } from '../security.errors';

/** Names the reason for which a token was refused, whichever library refused it. */
export function toTokenFault(error: unknown): SecurityError {
  if (error instanceof SecurityError) return error;
  if (error instanceof TokenExpiredError) return new InvalidToken('expired_token');
  if (error instanceof NotBeforeError) return new InvalidToken('early_token');
  const message = messageOf(error);
  if (message === 'No auth token') return new InvalidToken('missing_token');
  if (message.includes('audience')) return new InvalidToken('wrong_audience');
  return new InvalidToken(/signature|algorithm/.test(message) ? 'bad_signature' : 'malformed_token');
}
