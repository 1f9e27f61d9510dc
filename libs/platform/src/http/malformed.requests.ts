import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { MalformedRequest } from '../errors/common.errors';
import { problem, PROBLEM_TYPE, toProblem } from '../errors/problem.mapper';
import { canonicalAddress } from '../input/client.address';
import { Exchange, report, REQUEST_ID_HEADER } from './exchange.tracker';

/** Node keeps there the answer that a connection is sending. */
type HttpSocket = Socket & { _httpMessage?: ServerResponse | null };

/** HTTP/1.1 requires the header. Node's own check would refuse with an empty body. */
export function lacksHost({ httpVersion, headers }: IncomingMessage): boolean {
  return httpVersion === '1.1' && headers.host === undefined;
}

/** Answers what the HTTP parser could not read, for which there is no request or reply object. */
export function refuseMalformedHttp(error: NodeJS.ErrnoException, socket: HttpSocket): void {
  if (!socket.writable || error.code === 'ECONNRESET' || socket._httpMessage?.headersSent) {
    socket.destroy();
    return;
  }
  const requestId = randomUUID();
  const answer =
    error.code === 'HPE_HEADER_OVERFLOW'
      ? problem(431, 'headers_too_large', 'The URL and headers are larger than 16 KiB.', requestId)
      : toProblem(new MalformedRequest(), requestId);
  const exchange = new Exchange(requestId, canonicalAddress(socket.remoteAddress ?? ''));
  exchange.code = answer.code;
  report(exchange, 'unknown', answer.status, 0);

  const body = JSON.stringify(answer);
  const head = [
    `HTTP/1.1 ${answer.status} ${answer.title}`,
    `Content-Type: ${PROBLEM_TYPE}`,
    `Content-Length: ${body.length}`,
    `${REQUEST_ID_HEADER}: ${requestId}`,
    'Connection: close',
  ];
  socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  socket.destroySoon();
}
