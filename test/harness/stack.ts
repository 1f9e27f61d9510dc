import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createClient } from 'redis';
import type { Addresses, AppName, Replica, Stack } from '@app/dev-stack';
import { Client, Product, WITH_EVENTS } from '.';
import { readMetrics, total } from './metrics.reader';

/** The stack under `sharedProduct()`. A test that changes or stops a part of it puts that back. */
export const stack: Stack = globalThis.runningStack;

/** Has each of the stack's own processes read Vault again. */
export function reloadSecrets() {
  for (const app of globalThis.runningApps) app.signal('SIGHUP');
}

const cleanUps: (() => unknown)[] = [];

afterEach(async () => {
  while (cleanUps.length > 0) await cleanUps.pop()();
});

/** Runs when the current test has ended, however it ends. The last one given runs first. */
export function afterTest(cleanUp: () => unknown) {
  cleanUps.push(cleanUp);
}

/** A further process of an app, for the current test. */
export async function replica(app: AppName, settings: Record<string, string> = {}) {
  const started = await stack.replica(app, { ...WITH_EVENTS, ...settings });
  afterTest(() => started.process.stop());
  return started;
}

/** The same caller, who goes to one process and not to the gateway. */
export function at({ url }: { url: string }, caller = new Client(stack.addresses)) {
  return caller.at({ ...stack.addresses, gatewayUrl: url });
}

/** A server on loopback, for the current test. Returns its URL. */
export async function serve(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  afterTest(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export async function redis<Reply>(...command: string[]) {
  const client = await createClient({ url: stack.servers.redis.current.url }).connect();
  try {
    return await client.sendCommand<Reply>(command);
  } finally {
    await client.disconnect();
  }
}

/** The ways to lose Redis. Each returns what brings it back, and is undone after the test in any case. */
export const REDIS_OUTAGES = {
  async down() {
    await stack.servers.redis.stop();
    return undoneAfterTest(() => stack.servers.redis.restart());
  },
  async hung() {
    stack.servers.redis.signal('SIGSTOP');
    return undoneAfterTest(async () => stack.servers.redis.signal('SIGCONT'));
  },
};

export function undoneAfterTest(undo: () => Promise<unknown>) {
  let undone: Promise<unknown>;
  const undoOnce = () => (undone ??= undo());
  afterTest(undoOnce);
  return undoOnce;
}

/** One process's count of an outcome. */
export async function counter({ privateUrl }: Replica, name: string, outcome: string) {
  const privateUrls = { gateway: privateUrl } as Addresses['privateUrls'];
  return total(await readMetrics(new Product({ ...stack.addresses, privateUrls })), name, { outcome });
}

/** What one process has logged, as text. */
export function logOf(product: Product, { process }: Replica) {
  const lines = product.logs().filter(({ pid }) => pid === process.pid);
  return lines.map(({ msg }) => msg).join('\n');
}

export async function keycloakClientPath(clientId: string) {
  const [{ id }] = await stack.keycloak.get<{ id: string }[]>(`/clients?clientId=${clientId}`);
  return `/clients/${id}`;
}

/** Gives a client short-lived tokens for the current test. */
export async function shortenTokens(clientId: string, seconds: number) {
  const path = await keycloakClientPath(clientId);
  const setLife = (life: string) =>
    stack.keycloak.call('PUT', path, { attributes: { 'access.token.lifespan': life } });
  await setLife(String(seconds));
  afterTest(() => setLife(''));
  await redis('DEL', `service_auth_token:wallet-realm:${clientId}`);
}

/** Seeded customers belong to one database, and the next product on this Keycloak has another. */
export async function forgetSeededCustomers() {
  for (const email of ['customer1@example.com', 'customer2@example.com']) {
    const users = await stack.keycloak.get<{ id: string }[]>(`/users?exact=true&email=${email}`);
    for (const { id } of users) await stack.keycloak.call('DELETE', `/users/${id}`);
  }
}
