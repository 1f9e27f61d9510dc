import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

/** By connection, the answers to pipelined requests that have not had their turn on it. */
const queued = new WeakMap<Socket, Set<ServerResponse>>();

/**
 * Node never closes an answer that is still queued behind another when their connection ends. Whatever waits
 * for that, such as a count of the requests in flight or a piped stream, would be held for ever.
 */
export function closeWithConnection(response: ServerResponse): void {
  if (response.socket) return;
  const waiting = queueOf(response.req.socket).add(response);
  response.once('socket', () => waiting.delete(response));
}

function queueOf(socket: Socket): Set<ServerResponse> {
  const known = queued.get(socket);
  if (known) return known;
  const waiting = new Set<ServerResponse>();
  queued.set(socket, waiting);
  socket.once('close', () => {
    for (const response of waiting) response.destroy().emit('close');
  });
  return waiting;
}
