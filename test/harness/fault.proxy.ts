import { once } from 'node:events';
import { createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

/**
 * `refuse` cuts the connection and `hang` leaves it silent; the upstream hears of neither request.
 * `drop-reply` and `hang-reply` do the same once the upstream has answered, and so has done the work.
 */
export type FaultKind = 'refuse' | 'hang' | 'drop-reply' | 'hang-reply';

export interface Fault {
  /** How many requests it has struck so far. */
  strikes: number;
  /** Ends it. Replies that it left hanging are delivered late, if their callers still wait. */
  lift(): void;
}

interface Planned extends Fault {
  kind: FaultKind;
  pattern: RegExp;
  left: number;
  hanging: (() => void)[];
}

/** A loopback HTTP proxy in front of one upstream, which fails the requests that a test chooses. */
export class FaultProxy {
  url: string;
  private readonly faults = new Set<Planned>();
  private readonly server = createServer((incoming, reply) => this.serve(incoming, reply));

  private constructor(private readonly upstream: URL) {
    // An idle connection that closed as it was reused would be a fault that no test asked for.
    this.server.keepAliveTimeout = 0;
  }

  static async start(upstreamUrl: string) {
    const proxy = new FaultProxy(new URL(upstreamUrl));
    await once(proxy.server.listen(0, '127.0.0.1'), 'listening');
    proxy.url = `http://127.0.0.1:${(proxy.server.address() as AddressInfo).port}`;
    return proxy;
  }

  /** Fails the next `times` requests whose method and path, such as `POST /a/b?c`, match `pattern`. */
  fail(kind: FaultKind, pattern = /./, times = Infinity): Fault {
    const lift = () => {
      this.faults.delete(fault);
      for (const deliver of fault.hanging.splice(0)) deliver();
    };
    const fault: Planned = { kind, pattern, left: times, strikes: 0, hanging: [], lift };
    this.faults.add(fault);
    return fault;
  }

  /** Lifts every fault. */
  heal() {
    for (const fault of this.faults) fault.lift();
  }

  async stop() {
    const closed = once(this.server.close(), 'close');
    this.server.closeAllConnections();
    await closed;
  }

  private serve(incoming: IncomingMessage, reply: ServerResponse) {
    const { method, url: path, headers } = incoming;
    const fault = [...this.faults].find(({ pattern, left }) => left > 0 && pattern.test(`${method} ${path}`));
    const strike = () => {
      fault.strikes += 1;
      if (fault.kind === 'refuse' || fault.kind === 'drop-reply') reply.destroy();
    };
    if (fault) fault.left -= 1;
    if (fault?.kind === 'refuse' || fault?.kind === 'hang') return strike();

    const { hostname, port } = this.upstream;
    const outgoing = request({ hostname, port, method, path, headers, agent: false }, (answer) => {
      answer.on('error', () => reply.destroy());
      const deliver = () => answer.pipe(reply.writeHead(answer.statusCode, answer.headers));
      if (!fault || !this.faults.has(fault)) return deliver();
      if (fault.kind === 'hang-reply') fault.hanging.push(deliver);
      else answer.resume();
      strike();
    });
    incoming.pipe(outgoing.on('error', () => reply.destroy()));
  }
}
