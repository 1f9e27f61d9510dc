import type { Socket } from 'node:net';

export interface IdentityAddresses {
  port: number;
  publicUrl: string;
  backchannelUrl: string;
}

export interface IdentityAccess {
  baseUrl: string;
  admin: { username: string; password: string };
}

/** A user sends one demand and gets one answer. It holds the components until it closes the socket. */
export interface Demand {
  database: boolean;
  identity?: IdentityAddresses;
  /** A mail catcher, which also gets the stand-in's links. */
  mail?: boolean;
}

export interface Grant {
  databaseUrl?: string;
  identity?: IdentityAccess;
  mail?: { url: string; pageUrl: string };
}

export type Answer = { grant: Grant } | { error: string };

export function send(socket: Socket, message: Demand | Answer): void {
  socket.write(`${JSON.stringify(message)}\n`);
}

/** Resolves to undefined if the other side leaves first. */
export function receive<T extends Demand | Answer>(socket: Socket): Promise<T | undefined> {
  return new Promise<string | undefined>((resolve) => {
    let text = '';
    socket.setEncoding('utf8').on('data', (chunk: string) => {
      text += chunk;
      if (text.endsWith('\n')) resolve(text);
    });
    for (const event of ['end', 'close']) socket.once(event, () => resolve(undefined));
  }).then((line) => (line === undefined ? undefined : (JSON.parse(line) as T)));
}
