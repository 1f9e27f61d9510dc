import { type Addresses, Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { WITH_EVENTS } from '../product';

const running: { stop(): Promise<void> }[] = (globalThis.runningProducts ??= []);

/** After the run, and after whatever is given later. */
export function stopLater(part: { stop(): Promise<void> }) {
  running.push(part);
}

/** Makes a product for each worker, and makes them known to the test files of the Jest project `name`. */
export async function share(name: string, { maxWorkers }, start: () => Promise<{ addresses: Addresses }>) {
  const products = await Promise.all(Array.from({ length: maxWorkers }, start));
  process.env[`TEST_PRODUCTS_${name}`] = JSON.stringify(products.map(({ addresses }) => addresses));
}

/** Jest runs a set-up file once however many projects name it, so each topology has a file that calls this. */
export function shareSandboxes(topology: keyof typeof TOPOLOGIES, config) {
  return share(topology, config, async () => {
    const sandbox = await Sandbox.create(TOPOLOGIES[topology]);
    stopLater(sandbox);
    await sandbox.runAll(WITH_EVENTS);
    return sandbox;
  });
}

export default async function stopAll() {
  for (const part of running.splice(0).reverse()) await part.stop();
}
