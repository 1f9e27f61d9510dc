import { connect, type Socket } from 'node:net';

export interface RawAnswer {
  status: number;
  headers: Record<string, string>;
  body: Record<string, unknown>;
}

/** The head of a request, exactly as given. HTTP clients would resolve its path and correct its headers. */
export function head(method: string, target: string, headers: Record<string, string | number> = {}) {
  const lines = Object.entries({ host: 'localhost', ...headers }).map(([name, value]) => `${name}: ${value}`);
  return [`${method} ${target} HTTP/1.1`, ...lines, '', ''].join('\r\n');
}

/** One piece of a body whose length is not declared. The empty one ends it. */
export const chunk = (text: string) => `${text.length.toString(16)}\r\n${text}\r\n`;

/** One connection, for requests that are sent piece by piece or are not well-formed. */
export class RawConnection {
  received = '';
  readonly closed: Promise<unknown>;
  private readonly socket: Socket;

  constructor(baseUrl: string) {
    const { hostname, port } = new URL(baseUrl);
    this.socket = connect(Number(port), hostname).setEncoding('latin1');
    this.socket.on('data', (text) => (this.received += text));
    // A reset shows as an answer that is missing or incomplete.
    this.socket.on('error', () => undefined);
    this.closed = new Promise((resolve) => this.socket.once('close', resolve));
  }

  write(text: string) {
    this.socket.write(text, 'latin1');
    return this;
  }

  /** Sends `text`, and leaves without waiting for an answer. */
  async finishWith(text: string) {
    await new Promise((resolve) => this.socket.write(text, 'latin1', resolve));
    this.hangUp();
  }

  hangUp() {
    this.socket.destroy();
  }

  /** Waits for the first final answer, then hangs up. */
  async answer(): Promise<RawAnswer> {
    while (!this.parse()?.isWhole && !this.socket.closed) {
      await Promise.race([new Promise((resolve) => this.socket.once('data', resolve)), this.closed]);
    }
    this.hangUp();
    const parsed = this.parse();
    if (!parsed) throw new Error('The connection was closed with no answer.');
    const { status, headers, text, isWhole } = parsed;
    return { status, headers, body: isWhole && /json/.test(headers['content-type']) ? JSON.parse(text) : {} };
  }

  private parse() {
    const [, status, lines, text] =
      /^(?:HTTP\/1.1 100 .*?\r\n\r\n)?HTTP\/1.1 ([2-5]\d\d) .*?\r\n(.*?)\r\n\r\n(.*)$/s.exec(this.received) ??
      [];
    if (!status) return undefined;
    const headers: RawAnswer['headers'] = {};
    for (const [, name, value] of lines.matchAll(/^(.+?): (.*)$/gm)) headers[name.toLowerCase()] = value;
    return {
      status: Number(status),
      headers,
      text,
      isWhole: text.length === Number(headers['content-length']),
    };
  }
}

export function sendRaw(baseUrl: string, text: string) {
  return new RawConnection(baseUrl).write(text).answer();
}
