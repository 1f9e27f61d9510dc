import { readFileSync } from 'node:fs';
import { Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { type Customer, eventually, Product, TEST_SETTINGS, times } from '../../harness';
import { ownDetails } from '../../harness/accounts';
import { backOffice, bodyOf, pairOf } from '../../harness/back-office';
import { MockServer } from '../../harness/mock.server';

const collector = new MockServer();
const PARENT = '00f067aa0ba902b7';
let sandbox: Sandbox;
let product: Product;
let sender: Customer;
let receiver: Customer;
const office = backOffice(() => product);

const settings = (more = {}) => ({
  ...TEST_SETTINGS,
  OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
  OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
  OTEL_BSP_SCHEDULE_DELAY: '100',
  ...more,
});

beforeAll(async () => {
  collector.answer = () => ({ body: {} });
  [sandbox] = await Promise.all([Sandbox.create(TOPOLOGIES.split), collector.start()]);

  await sandbox.runAll(settings());
  product = await new Product(sandbox.addresses).signInStaff();
  [sender, receiver] = await pairOf(product);
});
afterAll(async () => {
  await sandbox?.stop();
  await collector.stop();
});

function spans() {
  return collector.received
    .filter(({ headers }) => headers['content-type'] === 'application/json')
    .flatMap(({ body }) => JSON.parse(body).resourceSpans)
    .flatMap(({ resource, scopeSpans }) => {
      const service = resource.attributes.find(({ key }) => key === 'service.name').value.stringValue;
      return scopeSpans
        .flatMap((scope) => scope.spans)
        .map((span) => ({ ...span, label: `${service}: ${span.name}` }));
    });
}

let made = 0;
function newTrace(flags = '01') {
  const traceId = String((made += 1)).padStart(32, 'a');
  return {
    traceId,
    header: { traceparent: `00-${traceId}-${PARENT}-${flags}` },
    spans: () => spans().filter((span) => span.traceId === traceId),
  };
}

/** Once it has these spans, and each has its parent. */
function whole(trace, labels: string[]) {
  return eventually(() => {
    const all = trace.spans();
    expect(all.map(({ label }) => label)).toEqual(expect.arrayContaining(labels));
    expect(
      all
        .filter(({ parentSpanId }) => !all.some(({ spanId }) => spanId === parentSpanId))
        .map(({ parentSpanId }) => parentSpanId),
    ).toEqual([PARENT]);
    return all;
  });
}

describe('a trace', () => {
  it('follows a transfer through the gateway, each module, its batches and PostgreSQL, and its id is in their logs', async () => {
    const trace = newTrace();

    const { id } = await bodyOf(sender.pay(receiver, '1').set(trace.header), 201);

    const all = await whole(trace, [
      'wallet-gateway: POST /api/v{n}/transactions/**',
      'wallet-transaction: POST /api/v1/transactions',
      'wallet-customer: POST /api/v1/internal/customers/lookups',
      'wallet-customer: select customer.customers',
      'wallet-transaction: batch: store intent',
      'wallet-transaction: insert transaction.transactions',
      'wallet-fraud: POST /api/v1/internal/frauds/checks',
      'wallet-wallet: POST /api/v1/internal/wallets/postings',
      expect.stringMatching(/^wallet-wallet: update wallet.wallets, insert wallet.entries, .*commit$/),
      'wallet-transaction: batch: store outcome',
    ]);
    expect(all.find(({ name }) => name === 'drive').attributes).toContainEqual({
      key: 'wallet.transaction.id',
      value: { stringValue: id },
    });
    await eventually(() =>
      expect(
        new Set(product.logs().flatMap(({ traceId, service }) => (traceId === trace.traceId ? service : []))),
      ).toEqual(new Set(['gateway', 'transaction', 'customer', 'fraud', 'wallet'])),
    );
  });

  it('reaches by links a batch that it shares', async () => {
    const traces = Array.from({ length: 30 }, () => newTrace());

    await times(traces.length, (at) => sender.pay(receiver, '0.01').set(traces[at].header).expect(201));

    const batches = await eventually(() => {
      const all = spans();
      return traces.map(({ traceId }) => {
        const own = all.find((span) => span.traceId === traceId && span.name === 'post');
        const batch = all.find(({ spanId }) => spanId === own.links[0].spanId);
        expect([batch.name, batch.links]).toEqual([
          'batch: post',
          expect.arrayContaining([expect.objectContaining({ traceId, spanId: own.spanId })]),
        ]);
        return batch.spanId;
      });
    });
    expect(new Set(batches).size).toBeLessThan(traces.length);
  });

  it('goes on in the recovery worker', async () => {
    const trace = newTrace();
    let payment;
    await product.holding('lock table wallet.postings', async () => {
      payment = await bodyOf(sender.pay(receiver, '1').set(trace.header), 202);
    });

    await eventually(async () => expect((await office.transaction(payment)).status).toBe('Completed'));

    await whole(trace, ['wallet-transaction: recover', 'wallet-transaction: batch: store outcome']);
  });

  it('holds no token, name or typed text, also of a request that fails', async () => {
    const { firstName, lastName: typed } = ownDetails();
    const trace = newTrace();

    await sender.patch('/customers/me', { firstName }).expect(200);
    await sender
      .pay(receiver, '1', { description: typed })
      .set({ 'Idempotency-Key': typed, 'X-Request-Id': typed, baggage: `a=${typed}` })
      .expect(201);
    await sender.pay(receiver, typed).expect(400);
    await sender.get(`/${typed}/${typed}?${typed}`).expect(404);
    await product.admin.get('/admin/customers').query({ q: firstName }).set(trace.header).expect(200);

    await whole(trace, ['wallet-customer: select customer.customers']);
    const sent = collector.received
      .map(({ body }) => body)
      .join()
      .toLowerCase();
    for (const secret of [
      firstName,
      typed,
      sender.email,
      `"${sender.customerNumber}`,
      sender.token.slice(-20),
    ])
      expect(sent).not.toContain(secret.toLowerCase());
  });

  it("is not kept if its proxy says so, and is not a stranger's to name", async () => {
    const [unsampled, strangers, last] = [newTrace('00'), newTrace(), newTrace()];
    const open = await sandbox.replica(
      'gateway',
      settings({ Gateway__TrustedProxies: 'none', OTEL_EXPORTER_OTLP_PROTOCOL: '' }),
    );

    await sender.pay(receiver, '1').set(unsampled.header).expect(201);
    await sender
      .at({ ...sandbox.addresses, gatewayUrl: open.url })
      .pay(receiver, '1')
      .set(strangers.header)
      .expect(201);
    await open.process.stop();
    await whole(
      last,
      await sender
        .pay(receiver, '1')
        .set(last.header)
        .then(() => ['wallet-transaction: batch: store outcome']),
    );

    expect([unsampled.spans(), strangers.spans()]).toEqual([[], []]);
    expect(product.logs().filter(({ traceId }) => traceId === strangers.traceId)).toEqual([]);
    expect(
      collector.received.find(({ headers }) => headers['content-type'] === 'application/x-protobuf').body,
    ).toContain('POST /api/v{n}/transactions');
  });

  it('is begun by no worker, and its SDK is loaded by no process without its variables', async () => {
    expect(
      spans().filter(({ parentSpanId, label }) => !parentSpanId && !label.startsWith('wallet-gateway')),
    ).toEqual([]);
    const loadsSdk = async (more) => {
      const before = readFileSync(sandbox.addresses.logFile, 'utf8').length;
      await (await sandbox.replica('wallet', { ...more, NODE_DEBUG: 'module' })).process.stop();
      return readFileSync(sandbox.addresses.logFile, 'utf8')
        .slice(before)
        .includes('@opentelemetry/sdk-trace');
    };

    expect(await loadsSdk(TEST_SETTINGS)).toBe(false);
    expect(await loadsSdk(settings())).toBe(true);
  });
});
