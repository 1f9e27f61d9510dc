import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

export interface Received {
  path: string;
  headers: IncomingHttpHeaders;
  body: string;
}

export type Answer = { status?: number; body?: unknown; headers?: Record<string, string> } | 'hang up';

/** A JSON server on a free loopback port, which keeps what it was sent. */
export class MockServer {
  url: string;
  received: Received[] = [];
  /** While set, every connection is cut without an answer. */
  down = false;
  private server;

  async start(tls?: { key: string; cert: string }) {
    this.server = (tls ? createTlsServer(tls) : createServer()).on('request', async (request, response) => {
      const received = { path: request.url, headers: request.headers, body: await text(request) };
      this.received.push(received);
      const answer = this.down ? 'hang up' : await this.answer(received);
      if (answer === 'hang up') return void response.destroy();
      response.writeHead(answer.status ?? 200, { 'content-type': 'application/json', ...answer.headers });
      response.end(JSON.stringify(answer.body ?? {}));
    });
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.url = `${tls ? 'https' : 'http'}://127.0.0.1:${this.port}`;
    return this;
  }

  get port() {
    return (this.server.address() as AddressInfo).port;
  }

  answer: (request: Received) => Answer | Promise<Answer> = () => ({});

  count(pathEnd: string) {
    return this.received.filter(({ path }) => path.endsWith(pathEnd)).length;
  }

  async stop() {
    const closed = once(this.server.close(), 'close');
    this.server.closeAllConnections();
    await closed;
  }
}
