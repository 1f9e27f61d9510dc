import type { IncomingMessage } from 'node:http';
import { type Readable, Transform } from 'node:stream';
import { BodyTooLarge, MAX_BODY_BYTES } from '@app/platform';

/** A request's body for an upstream: a stream, unless all of it has already arrived. */
export function bodyOf(request: IncomingMessage): Readable | Buffer | null {
  if (request.headers['transfer-encoding']) return sizeLimited(request);
  const length = Number(request.headers['content-length'] ?? 0);
  if (length === 0) return null;
  return request.readableLength === length ? (request.read(length) as Buffer) : sizeLimited(request);
}

function sizeLimited(body: Readable): Readable {
  let size = 0;
  const limit = new Transform({
    transform(chunk: Buffer, _, done): void {
      size += chunk.length;
      done(size > MAX_BODY_BYTES ? new BodyTooLarge() : null, chunk);
    },
  });
  // Once the upstream has failed nothing else listens, and an unheard error would end the process.
  limit.on('error', () => undefined);
  // Not `pipeline`, which would also cut the client off before it has its 413.
  return body.once('error', (error) => limit.destroy(error)).pipe(limit);
}
