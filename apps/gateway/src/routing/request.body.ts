import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { type BodyLimit, BodyTooLarge, MAX_BODY_BYTES, sizeLimited } from '@app/platform';

const USUAL_LIMIT: BodyLimit = { maxBytes: MAX_BODY_BYTES, refusal: () => new BodyTooLarge() };

/** A request's body for an upstream: a stream, unless all of it has already arrived. */
export function bodyOf(request: IncomingMessage, limit = USUAL_LIMIT): Readable | Buffer | null {
  if (request.headers['transfer-encoding']) return sizeLimited(request, limit);
  const length = Number(request.headers['content-length'] ?? 0);
  if (length === 0) return null;
  return request.readableLength === length ? (request.read(length) as Buffer) : sizeLimited(request, limit);
}
