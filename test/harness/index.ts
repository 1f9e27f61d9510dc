import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { Product, TEST_SETTINGS } from './product';

import type { Clock } from './clock';

export { Client, Customer } from './client';
export { newPerson, PASSWORD, Product, TEST_SETTINGS, WITH_EVENTS } from './product';

const TURN_WITHIN_MS = 600_000;

/** The product that this Jest project runs, which all its files share, one after another. */
export function sharedProduct() {
  const product = new Product(JSON.parse(process.env[`TEST_PRODUCT_${globalThis.PRODUCT}`]));
  // Fraud rules apply to everyone, so a file has the product to itself. Whoever listens on this port has its turn.
  const turn = createServer();
  const port = Number(process.env[`TEST_PRODUCT_TURN_${globalThis.PRODUCT}`]);
  beforeAll(async () => {
    await eventually(() => once(turn.listen(port, '127.0.0.1'), 'listening'), TURN_WITHIN_MS);
    await product.signInStaff();
  }, TURN_WITHIN_MS);
  afterAll(() => void turn.close());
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
