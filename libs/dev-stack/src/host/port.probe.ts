import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { pollUntil } from './condition.poller';

export const LOOPBACK = '127.0.0.1';

async function bindOnce(port: number): Promise<number> {
  const server = createServer().listen(port, LOOPBACK);
  await once(server, 'listening');
  const bound = (server.address() as AddressInfo).port;
  await once(server.close(), 'close');
  return bound;
}

export function freePort(): Promise<number> {
  return bindOnce(0);
}

function isPortFree(port: number): Promise<boolean> {
  return bindOnce(port).then(
    () => true,
    () => false,
  );
}

export async function freePorts(count: number): Promise<number[]> {
  const ports = new Set<number>();
  while (ports.size < count) ports.add(await freePort());
  return [...ports];
}

/** A killed server's port stays open for a moment after its process has ceased to show. */
export function becomesFree(port: number): Promise<boolean> {
  return pollUntil(() => isPortFree(port), { timeoutMs: 3000 });
}
