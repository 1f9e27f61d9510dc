import { type Addresses, Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { TEST_SETTINGS } from '../product';

const running: { stop(): Promise<void> }[] = (globalThis.runningProducts ??= []);

/** Makes a product known to the test files of the Jest project `name`, and has it stopped after the run. */
export function share(name: string, product: { addresses: Addresses; stop(): Promise<void> }) {
  running.push(product);
  process.env[`TEST_PRODUCT_${name}`] = JSON.stringify(product.addresses);
}

/** Jest runs a set-up file once however many projects name it, so each topology has a file that calls this. */
export async function shareSandbox(topology: keyof typeof TOPOLOGIES) {
  const sandbox = await Sandbox.create(TOPOLOGIES[topology]);
  share(topology, sandbox);
  await sandbox.runAll(TEST_SETTINGS);
}

export default async function stopAll() {
  await Promise.all(running.splice(0).map((product) => product.stop()));
}
