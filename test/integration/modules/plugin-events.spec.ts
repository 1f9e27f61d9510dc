import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { eventually, Product, times, WITH_EVENTS } from '../../harness';
import { bodyOf, pairOf } from '../../harness/back-office';
import { allCollected, FeedReader } from '../../harness/events';
import { readMetrics, total } from '../../harness/metrics.reader';
import { MockServer } from '../../harness/mock.server';

const server = new MockServer();
let sandbox: Sandbox;

/** Each plugin posts its events to the test's server, which so decides how the call ends. */
function configure(...names: string[]) {
  writeFileSync(
    join(sandbox.dir, 'wallet.config.js'),
    `module.exports = { plugins: ${JSON.stringify(names)}.map((name) => ({ name, async onEvent(event) {
      const { ok } = await fetch('${server.url}/' + name, { method: 'POST', body: JSON.stringify(event) });
      if (!ok) throw new Error('Refused');
    } })) };`,
  );
}
const eventsOf = (name: string) =>
  server.received.filter(({ path }) => path === `/${name}`).map(({ body }) => JSON.parse(body));
const withoutRepeats = (events) => events.filter(({ id }, index) => id !== events[index - 1]?.id);

beforeAll(async () => {
  [sandbox] = await Promise.all([Sandbox.create(TOPOLOGIES.monolith), server.start()]);
});
afterAll(() => Promise.all([server.stop(), sandbox?.stop()]));

describe("a plugin's onEvent", () => {
  it('stops the start of a module that would write no events for it', async () => {
    configure('steady');
    await expect(sandbox.run(['wallet'])).rejects.toThrow(/plugin steady .* Events__Enabled/);
  });

  it('gets the feed in order from two replicas, and while it fails or hangs holds up only itself and pruning', async () => {
    let isMended = false;
    server.answer = ({ path }) => {
      if (path === '/hanging') return new Promise(() => undefined);
      return { status: path === '/failing' && !isMended ? 500 : 200 };
    };
    configure('steady', 'failing', 'hanging');
    const [monolith] = await sandbox.runAll(WITH_EVENTS);
    const product = await new Product(sandbox.addresses).signInStaff();
    const feed = new FeedReader(product.support);
    const [sender, payee] = await pairOf(product);
    await allCollected(product);
    const before = (await feed.read()).length;

    configure('steady', 'failing', 'hanging', 'newcomer');
    const second = await sandbox.replica('events', WITH_EVENTS);
    await times(20, () => bodyOf(sender.pay(payee, '1'), 201));
    await allCollected(product);
    const all = await feed.read();
    await eventually(() => expect(eventsOf('steady')).toEqual(all));
    await eventually(() => expect(eventsOf('newcomer')).toEqual(all.slice(before)));
    await second.process.stop();

    await eventually(async () => {
      const samples = await readMetrics(product);
      const lag = (plugin: string) => total(samples, 'wallet_plugin_event_lag_seconds', { plugin });
      expect([lag('steady'), lag('failing') > 0, lag('hanging') > 0]).toEqual([0, true, true]);
      for (const plugin of ['failing', 'hanging'])
        expect(total(samples, 'wallet_plugin_event_failures_total', { plugin })).toBeGreaterThan(0);
    }, 90_000);
    for (const name of ['failing', 'hanging']) expect(withoutRepeats(eventsOf(name))).toEqual([all[0]]);

    // All are old enough to go, and the slowest plugin has had two.
    await product.sql(`
      update events.plugin_cursors set position = 2, holder = null where plugin = 'hanging';
      update events.plugin_cursors set due_at = now() where plugin = 'failing';
      update events.events set stored_at = now() - interval '40 days'`);
    isMended = true;
    await eventually(() => expect(withoutRepeats(eventsOf('failing'))).toEqual(all));
    await eventually(async () =>
      expect(await product.sql('select min(position) from events.events')).toEqual([{ min: '3' }]),
    );

    await monolith.stop();
    expect(await monolith.exited).toBe(0);
  });
});
