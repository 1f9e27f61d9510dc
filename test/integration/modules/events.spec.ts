import { once } from 'node:events';
import { createServer } from 'node:net';
import { APP_NAMES, type AppProcess, Sandbox } from '@app/dev-stack';
import { parseRange } from '@app/platform';
import { DeliverySender } from '../../../apps/events/src/deliveries/delivery.sender';
import { SimulatedBank } from '../../../examples/payment-adapter/simulated.bank';
import { AdapterProcess } from '../../faults/adapter.process';
import { type Customer, eventually, Product, times, WITH_EVENTS } from '../../harness';
import { answerOf, bodyOf, idsOf, pairOf } from '../../harness/back-office';
import { allCollected, FeedReader, receivers } from '../../harness/events';
import { FaultProxy } from '../../harness/fault.proxy';
import { loopbackCertificate } from '../../harness/loopback.certificate';
import { readMetrics, total } from '../../harness/metrics.reader';
import { MockServer } from '../../harness/mock.server';

const OTHERS = APP_NAMES.filter((app) => app !== 'events');

let sandbox: Sandbox;
let product: Product;
let events: AppProcess;
let sender: Customer;
let payee: Customer;
const receiver = receivers(() => product.admin);

beforeAll(async () => {
  sandbox = await Sandbox.create([OTHERS, ['events']]);
  [, events] = await sandbox.runAll(WITH_EVENTS);
  product = await new Product(sandbox.addresses).signInStaff();
  [sender, payee] = await pairOf(product, '10000');
});
beforeEach(() => allCollected(product));
afterAll(() => sandbox?.stop());

const pay = () => bodyOf(sender.pay(payee, '1'), 201);
const test = async ({ id }) => {
  const { status, error } = await bodyOf(product.admin.post(`/admin/webhooks/${id}/test`));
  return status ?? error;
};

async function restart(settings: object = {}) {
  await events.stop();
  events = await sandbox.run(['events'], { ...WITH_EVENTS, ...settings });
}

describe('the events module', () => {
  it('is not needed for money to move, and with two replicas misses and repeats nothing', async () => {
    const feed = FeedReader.fromNow(product.support);
    const hook = await receiver();
    events.signal('SIGKILL');
    await events.exited;

    const paid = await times(60, pay);
    await product.anonymous.get('~/health/ready').expect(200);
    await product.anonymous.get('~/health/events').expect(503);
    await product.anonymous.get('~/docs-json').expect(200);
    const privateUrls = { gateway: product.addresses.privateUrls.gateway } as never;
    await eventually(async () => {
      const samples = await readMetrics(new Product({ ...product.addresses, privateUrls }));
      expect(total(samples, 'wallet_outbox_lag_seconds', { module: 'transaction' })).toBeGreaterThan(0);
    });
    const [second] = await Promise.all([sandbox.replica('events', WITH_EVENTS), restart()]);
    for (let round = 0; round < 10; round++) {
      paid.push(...(await times(20, pay)));
      await feed.read();
    }
    await allCollected(product);
    await hook.until(paid.length);
    await second.process.stop();

    for (const told of [await feed.read(), hook.verified()])
      expect(told.map(({ data }) => data.id).sort()).toEqual(idsOf(paid).sort());
  });

  it("keeps its polls of the other modules' outboxes out of their log at the level info", () => {
    const answered = product.logs().filter(({ level, status }) => level === 'info' && status < 300);
    expect(answered).not.toEqual([]);
    expect(answered.filter(({ route }) => route.includes('/outbox/'))).toEqual([]);
  });

  it('lets endpoints that hang, trickle or never end hold up no other and no transfer', async () => {
    const behaviours = {
      hangs: () => undefined,
      head: (socket) => drip(socket, 'HTTP/1.1 200 OK\r\nx: ', 'x'),
      body: (socket) => drip(socket, 'HTTP/1.1 200 OK\r\n\r\n', 'x'),
      flood: (socket) => drip(socket, 'HTTP/1.1 200 OK\r\n\r\n', 'x'.repeat(100_000)),
      interim: (socket) => drip(socket, '', 'HTTP/1.1 102 Processing\r\n\r\n'.repeat(10)),
    };
    const asked = { hangs: 0, head: 0, body: 0, flood: 0, interim: 0 };
    const sockets = [];
    const server = createServer((socket) => {
      sockets.push(socket.on('error', () => undefined));
      socket.once('data', (head) => {
        const name = /^POST \/(\w+)/.exec(String(head))[1];
        asked[name] += 1;
        behaviours[name](socket);
      });
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    try {
      const url = `http://127.0.0.1:${(server.address() as { port: number }).port}`;
      const awkward = [];
      for (const name of Object.keys(behaviours))
        awkward.push(await bodyOf(product.admin.post('/admin/webhooks', { url: `${url}/${name}` }), 201));
      const healthy = await receiver();

      await times(20, pay);
      await eventually(() => expect(asked).toMatchObject({ hangs: 16, head: 16, body: 16, flood: 20 }));
      await times(40, pay);
      await healthy.until(60);

      // All of that was done while the first tries of the slow three were still under way.
      expect(asked).toMatchObject({ hangs: 16, head: 16, body: 16 });
      await eventually(async () => {
        const firsts = await times(5, async (index) =>
          (await product.admin.all(`/admin/webhooks/${awkward[index].id}/deliveries`)).at(-1),
        );
        expect(firsts.map(({ attempts: [{ status, error }] }) => status ?? error)).toEqual([
          'timed_out',
          'timed_out',
          200,
          200,
          'connection_failed',
        ]);
      });
    } finally {
      server.close();
      for (const socket of sockets) socket.destroy();
    }
  });

  it('drives the example adapter, which then needs no list', async () => {
    const bank = new SimulatedBank();
    const proxy = await FaultProxy.start(product.addresses.privateUrls.transaction);
    const adapter = new AdapterProcess(sandbox, {
      Transaction__Url: proxy.url,
      Bank__Url: await bank.start(),
    });
    const paidOut = ({ id }) =>
      eventually(async () =>
        expect((await bodyOf(sender.get(`/transactions/${id}`))).status).toBe('Completed'),
      );
    try {
      const waiting = await bodyOf(sender.withdraw('1'), 202);
      await adapter.start();
      await paidOut(waiting);
      const lists = proxy.fail('refuse', /^GET/);

      await paidOut(await bodyOf(sender.withdraw('2'), 202));

      expect(lists.strikes).toBe(0);
    } finally {
      await Promise.all([adapter.kill(), proxy.stop()]);
      bank.stop();
    }
  });

  it('calls no endpoint whose certificate it cannot check', async () => {
    const server = await new MockServer().start(loopbackCertificate());
    const webhook = await bodyOf(
      product.admin.post('/admin/webhooks', { url: server.url, isActive: false }),
      201,
    );

    expect([await test(webhook).finally(() => server.stop()), server.received]).toEqual(['tls_failed', []]);
  });

  it('judges the addresses of a name when it connects, and not when it first saw the name', async () => {
    const { port, received } = await receiver();
    const settings = { AllowedNetworks: [] };
    const delivering = new DeliverySender(
      { get: () => settings } as never,
      { settings: {} } as never,
      { open: () => Buffer.alloc(32) } as never,
    );
    const outcomes = [];
    for (const whenConnecting of [[], [parseRange('127.0.0.1')]]) {
      settings.AllowedNetworks = [parseRange('127.0.0.1')];
      const send = await delivering.to({ url: `http://localhost:${port}`, oldSecret: null } as never);
      settings.AllowedNetworks = whenConnecting;
      const { attempt } = await send({ id: 'an id' });
      outcomes.push([attempt.status ?? attempt.error, received.length]);
    }
    await delivering.close();

    expect(outcomes).toEqual([
      ['forbidden_target', 0],
      [200, 1],
    ]);
  });

  it('prunes old events with their deliveries, and tells a reader who has fallen behind', async () => {
    const [hook, deleted] = [await receiver(), await receiver()];
    const [behind, current] = [FeedReader.fromNow(product.support), FeedReader.fromNow(product.support)];
    await behind.read();
    await current.until('transaction.completed', await pay());
    await Promise.all([hook.until(1), deleted.until(1)]);
    await product.admin.send('delete', deleted.path).expect(204);
    const [overdue, kept] = [await pay(), await pay()];
    await hook.until(3);

    await product.sql(
      `update events.events set stored_at = now() - interval '1 hour' *
        case data->>'id' when $1 then 719 when $2 then 720.5 else 722 end`,
      [kept.id, overdue.id],
    );

    const counts =
      'select (select count(*) from events.events) as events, count(*) as deliveries from events.deliveries';
    await eventually(async () =>
      expect(await product.sql(counts)).toEqual([{ events: '2', deliveries: '2' }]),
    );
    expect(await answerOf(product.support.get('/admin/events').query({ cursor: behind.cursor }))).toBe(
      '410 cursor_expired',
    );
    expect((await current.read()).slice(-2).map(({ data }) => data.id)).toEqual([overdue.id, kept.id]);
    // A new reader does not start among the events that are about to go.
    expect(await new FeedReader(product.support).read()).toMatchObject([{ data: { id: kept.id } }]);
  });

  it('moves secrets to a new EncryptionKey, and sends nothing that it cannot sign', async () => {
    const hook = await receiver();
    const { secret } = await bodyOf(product.admin.post(`${hook.path}/rotate-secret`));
    const [PreviousEncryptionKey, EncryptionKey] = [
      sandbox.settingsOf(['events']).EncryptionKey,
      'k'.repeat(32),
    ];

    await restart({ EncryptionKey, PreviousEncryptionKey });
    await eventually(() =>
      expect(JSON.stringify(product.logs())).toContain('is now under the new EncryptionKey'),
    );
    await restart({ EncryptionKey });
    expect([await test(hook.webhook), hook.verified(secret)]).toEqual([200, hook.verified()]);

    await product.sql('update events.webhooks set secret = reverse(secret)');
    expect([await test(hook.webhook), hook.received.length]).toEqual(['secret_unreadable', 1]);
    await expect(
      sandbox.replica('events', { ...WITH_EVENTS, EncryptionKey: 'k'.repeat(31) }),
    ).rejects.toThrow('EncryptionKey must have at least 32');
  });

  it('refuses loopback in any spelling unless it is listed, also for a webhook that is there', async () => {
    const hook = await receiver();
    await restart({
      Webhooks__AllowedNetworks: '',
      EncryptionKey: sandbox.settingsOf(['events']).EncryptionKey,
    });

    for (const host of [
      '127.0.0.1',
      '127.1',
      '2130706433',
      '0x7f.1',
      '0177.0.0.1',
      '[::ffff:127.0.0.1]',
      'localhost',
    ]) {
      const fields = { url: `http://${host}:${hook.port}` };
      const answers = [product.admin.post('/admin/webhooks', fields), product.admin.patch(hook.path, fields)];
      expect([host, ...(await Promise.all(answers.map(answerOf)))]).toEqual([host, '400 url', '400 url']);
    }
    await pay();

    await eventually(async () => {
      expect(await product.admin.all(`${hook.path}/deliveries`)).toMatchObject([
        { attempts: [{ error: 'forbidden_target' }] },
      ]);
    });
    expect([await test(hook.webhook), hook.received]).toEqual(['forbidden_target', []]);
  });
});

/** Until the other side closes. */
function drip(socket, first: string, again: string) {
  socket.write(first);
  const timer = setInterval(() => socket.write(again), 100);
  socket.on('close', () => clearInterval(timer));
}
