import { type Addresses, freePort, Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { WITH_EVENTS } from '../product';

const running: { stop(): Promise<void> }[] = (globalThis.runningProducts ??= []);

/** After the run, and after whatever is given later. */
export function stopLater(part: { stop(): Promise<void> }) {
  running.push(part);
}

/** `idle-products.reporter.js` calls `stop`. */
export function afterLastFile(name: string, stop: () => Promise<unknown>) {
  globalThis.sharedProducts[name].stop = stop;
}

/** Makes a product known to the test files of the Jest project `name`, and has it stopped after the run. */
export async function share(name: string, product: { addresses: Addresses; stop(): Promise<void> }) {
  stopLater(product);
  process.env[`TEST_PRODUCT_${name}`] = JSON.stringify(product.addresses);
  process.env[`TEST_PRODUCT_TURN_${name}`] = String(await freePort());
}

/** Jest runs a set-up file once however many projects name it, so each topology has a file that calls this. */
export async function shareSandbox(topology: keyof typeof TOPOLOGIES) {
  const sandbox = await Sandbox.create(TOPOLOGIES[topology]);
  await share(topology, sandbox);
  const processes = await sandbox.runAll(WITH_EVENTS);
  afterLastFile(topology, () => Promise.all(processes.map((child) => child.stop())));
}

export default async function stopAll() {
  for (const part of running.splice(0).reverse()) await part.stop();
}
