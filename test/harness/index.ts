import { setTimeout as sleep } from 'node:timers/promises';
import { Sandbox, TOPOLOGIES } from '@app/dev-stack';
import type { Clock } from './clock';
import { Product, TEST_SETTINGS } from './product';

export { Client, Customer } from './client';
export { newPerson, PASSWORD, pauseAt, Product, TEST_SETTINGS, WITH_EVENTS } from './product';

/** This worker's product. A file has it to itself, since a fraud rule applies to everyone. */
export function sharedProduct() {
  const products = JSON.parse(process.env[`TEST_PRODUCTS_${globalThis.PRODUCT}`]);
  const product = new Product(products[Number(process.env.JEST_WORKER_ID) - 1]);
  beforeAll(() => product.signInStaff());
  return product;
}

/** A product of a test's own, for other settings or for faults. Stop its sandbox afterwards. */
export async function ownProduct(
  topology: keyof typeof TOPOLOGIES,
  settings: Record<string, string> = {},
  clock?: Clock,
) {
  const create = () => Sandbox.create(TOPOLOGIES[topology]);
  const sandbox = await (clock ? clock.rule(create) : create());
  try {
    const processes = await sandbox.runAll({ ...TEST_SETTINGS, ...clock?.settings, ...settings });
    const privateUrls = { ...sandbox.addresses.privateUrls };
    if (!settings.Events__Enabled) delete privateUrls.events;
    if (!settings.Banking__Enabled) delete privateUrls.bank;
    return {
      sandbox,
      processes,
      product: await new Product({ ...sandbox.addresses, privateUrls }).signInStaff(),
    };
  } catch (error) {
    await sandbox.stop();
    throw error;
  }
}

/** Repeats `check` until it stops throwing, and throws its last error at the deadline. */
export async function eventually<Result>(check: () => Result | Promise<Result>, withinMs = 30_000) {
  const deadline = Date.now() + withinMs;
  // Less often as it goes on: a long wait would otherwise take a core from the tests beside it.
  for (let pauseMs = 10; ; pauseMs = Math.min(pauseMs * 1.5, 250)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(pauseMs);
    }
  }
}

export function times<Result>(count: number, make: (index: number) => PromiseLike<Result>) {
  return Promise.all(Array.from({ length: count }, (_, index) => make(index)));
}

/** How often each status, or status and code, was the answer. */
export function tally(responses: { status: number; body: { code?: string } }[]) {
  const counts: Record<string, number> = {};
  for (const { status, body } of responses) {
    const key = body.code ? `${status} ${body.code}` : String(status);
    counts[key] = (counts[key] ?? 0) + 1;
  }
  return counts;
}
