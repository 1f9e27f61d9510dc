import { once } from 'node:events';
import { Agent, createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

/** Hands each request to the next replica in turn. It repeats none: a replica's death reaches the caller. */
export class BalancingProxy {
  url: string;
  readonly upstreams = new Set<string>();
  /** Where the latest request went. */
  lastUpstream?: string;
  private turn = 0;
  private readonly agent = new Agent({ keepAlive: true });
  private readonly server = createServer({ keepAliveTimeout: 0 }, (...pair) => this.serve(...pair));

  async start() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  stop() {
    this.server.close().closeAllConnections();
    this.agent.destroy();
  }

  private serve(incoming: IncomingMessage, reply: ServerResponse) {
    const upstream = [...this.upstreams][this.turn++ % this.upstreams.size];
    this.lastUpstream = upstream;
    const cut = () => void reply.destroy();
    if (!upstream) return cut();
    const { method, url: path, headers } = incoming;
    const outgoing = request(upstream, { method, path, headers, agent: this.agent }, (answer) =>
      answer.on('error', cut).pipe(reply.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(outgoing.on('error', cut));
  }
}
