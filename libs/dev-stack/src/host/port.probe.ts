import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { pollUntil } from './condition.poller';

export const LOOPBACK = '127.0.0.1';

/** Below those that the system hands out by itself, and so could give away before the port is used. */
const PORTS = [15_000, 32_000] as const;
const MAX_TRIES = 100;

async function isPortFree(port: number): Promise<boolean> {
  const server = createServer().listen(port, LOOPBACK);
  try {
    await once(server, 'listening');
    await once(server.close(), 'close');
    return true;
  } catch {
    return false;
  }
}

/** Takes the UDP port of that number while this process lives, which tells other processes to choose another. */
async function reserve(port: number): Promise<boolean> {
  const socket = createSocket('udp4').unref().bind(port, LOOPBACK);
  try {
    await once(socket, 'listening');
    return true;
  } catch {
    socket.close();
    return false;
  }
}

export async function freePort(): Promise<number> {
  for (let tries = 0; tries < MAX_TRIES; tries += 1) {
    const port = randomInt(...PORTS);
    if ((await reserve(port)) && (await isPortFree(port))) return port;
  }
  throw new Error(`No free port was found from ${PORTS.join(' to ')}.`);
}

export function freePorts(count: number): Promise<number[]> {
  return Promise.all(Array.from({ length: count }, freePort));
}

/** A killed server's port stays open for a moment after its process has ceased to show. */
export function becomesFree(port: number): Promise<boolean> {
  return pollUntil(() => isPortFree(port), { timeoutMs: 3000 });
}
