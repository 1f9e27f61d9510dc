import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { freePort, LoggedProcess, packageRoot } from '@app/dev-stack';
import { type Customer, eventually, sharedProduct, tally, times } from '../harness';
import { A_TIME, answerOf, backOffice, bodyOf, idsOf, pairOf } from '../harness/back-office';
import { allCollected, FeedReader, type Receiver, receivers } from '../harness/events';
import { codeBlocks } from '../harness/manual';

const product = sharedProduct();
const office = backOffice(() => product);
const receiver = receivers(() => product.admin);
let sender: Customer;
let payee: Customer;

beforeAll(async () => void ([sender, payee] = await pairOf(product, '1000')));
beforeEach(() => allCollected(product));

const pay = (more = {}) => bodyOf(sender.pay(payee, '1', more), 201);
const webhookOf = ({ path }: Receiver) => bodyOf(product.admin.get(path));
const deliveriesOf = ({ path }: Receiver, query = {}) => product.admin.all(`${path}/deliveries`, query);

/** The newest delivery, once it has had so many tries. */
const afterTries = (hook: Receiver, count: number) =>
  eventually(async () => {
    const [delivery] = await deliveriesOf(hook);
    expect(delivery.attempts).toHaveLength(count);
    return delivery;
  });

/** Lets the time of the next try come. */
const makeDue = ({ webhook }: Receiver, more = '') =>
  product.sql(
    `update events.deliveries set next_attempt_at = now() ${more} where webhook_id = $1 and status = 'Pending'`,
    [webhook.id],
  );

describe('a webhook', () => {
  it('gets the events of its types, signed, as the feed has them', async () => {
    const feed = FeedReader.fromNow(product.support);
    const [every, failures] = [await receiver(), await receiver({ types: ['transaction.failed'] })];

    await pay({ description: '\u00c7ay \u{1f375} "quoted"\n\\' });
    await sender.pay(payee, '100000').expect(422);

    await Promise.all([every.until(2), failures.until(1)]);
    const events = await feed.read();
    expect(every.verified()).toEqual(expect.arrayContaining(events));
    expect(failures.verified()).toEqual([events[1]]);
    expect(failures.received[0].headers).toMatchObject({
      'webhook-id': events[1].id,
      'content-type': 'application/json',
    });
    expect(() => every.verified(failures.webhook.secret)).toThrow('No matching signature');
    expect(await afterTries(failures, 1)).toEqual({
      id: events[1].id,
      type: 'transaction.failed',
      timestamp: events[1].timestamp,
      status: 'Delivered',
      nextAttemptAt: null,
      attempts: [{ time: A_TIME, status: 200, error: null, durationMs: expect.any(Number) }],
    });
  });

  it('is signed with both secrets for a day after a rotation', async () => {
    const hook = await receiver();
    const { secret, oldSecretExpiresAt } = await bodyOf(product.admin.post(`${hook.path}/rotate-secret`));
    await pay();
    await hook.until(1);
    expect(hook.verified(secret)).toEqual(hook.verified(hook.webhook.secret));
    expect(Math.round((Date.parse(oldSecretExpiresAt) - Date.now()) / 3_600_000)).toBe(24);

    await product.sql("update events.webhooks set old_secret_expires_at = now() - interval '1 second'");
    await pay();
    await hook.until(2);

    expect(hook.verified(secret)).toHaveLength(2);
    expect(() => hook.verified(hook.webhook.secret)).toThrow('No matching signature');
  });

  it('is tried again under the same id, follows no redirect, and can be retried after its last try', async () => {
    const hook = await receiver();
    const answers = [
      { status: 307, headers: { location: `${hook.url}/elsewhere` } },
      'hang up',
      { status: 500, body: 'not to be kept' },
    ];
    hook.answer = () => (answers.shift() as never) ?? {};
    await pay();
    const first = await afterTries(hook, 1);
    expect(Date.parse(first.nextAttemptAt) - Date.parse(first.attempts[0].time)).toBeGreaterThanOrEqual(
      5_000,
    );
    expect(idsOf(await deliveriesOf(hook, { isFailing: 'true' }))).toEqual([first.id]);
    await makeDue(hook);
    await afterTries(hook, 2);
    await makeDue(hook, ', failures = 9');
    const failed = await afterTries(hook, 3);
    expect([failed.status, await deliveriesOf(hook, { status: 'Failed' })]).toEqual(['Failed', [failed]]);
    expect((await webhookOf(hook)).failingSince).toEqual(A_TIME);

    await product.admin.post(`${hook.path}/deliveries/${failed.id}/retry`).expect(202);

    const { status, attempts } = await afterTries(hook, 4);
    expect([status, ...attempts.map((each) => each.status ?? each.error)]).toEqual([
      'Delivered',
      307,
      'connection_failed',
      500,
      200,
    ]);
    expect([hook.count('/hook'), idsOf(hook.verified())]).toEqual([4, Array(4).fill(failed.id)]);
    expect(await deliveriesOf(hook, { isFailing: 'true' })).toEqual([]);
    expect((await webhookOf(hook)).failingSince).toBeNull();
    expect(JSON.stringify([attempts, product.logs()])).not.toContain('not to be kept');
  });

  it('is left alone for as long as Retry-After asks', async () => {
    const [hook, other] = [await receiver(), await receiver()];
    hook.answer = () => ({ status: 429, headers: { 'retry-after': '600' } });
    await pay();
    const { nextAttemptAt } = await afterTries(hook, 1);
    await pay();
    await afterTries(other, 1).then(() => other.until(2));

    for (const time of [nextAttemptAt, (await webhookOf(hook)).pausedUntil])
      expect(Math.round((Date.parse(time) - Date.now()) / 60_000)).toBe(10);
    expect(await deliveriesOf(hook)).toHaveLength(1);
    hook.answer = () => ({});
    await product.sql('update events.webhooks set paused_until = now()');
    await hook.until(2);
  });

  it.each([
    ['Gone', 410, null],
    ['Failing', 500, '72 hours'],
    [null, 500, '71 hours'],
  ])(
    'is disabled as %s by a %s after failing for %s, and misses nothing',
    async (disabledReason, status, failingFor) => {
      const hook = await receiver();
      hook.answer = () => ({ status });
      await product.sql('update events.webhooks set failing_since = now() - $1::interval', [failingFor]);
      const first = await pay();
      const delivery = await afterTries(hook, 1);
      expect(await webhookOf(hook)).toMatchObject({ isActive: !disabledReason, disabledReason });
      hook.answer = () => ({});
      const second = await pay();
      await allCollected(product);
      expect(await answerOf(product.admin.post(`${hook.path}/deliveries/${delivery.id}/retry`))).toBe(
        disabledReason ? '409 webhook_inactive' : '202',
      );

      expect(await bodyOf(product.admin.patch(hook.path, { isActive: true }))).toMatchObject({
        disabledReason: null,
      });

      await hook.until(3);
      expect(
        hook
          .verified()
          .map(({ data }) => data.id)
          .sort(),
      ).toEqual([first.id, first.id, second.id]);
    },
  );

  it.each([
    ['is made active again', () => [{ isActive: false }, { isActive: true }]],
    ['has a new URL', (url) => [{ url: `${url}/new` }]],
  ])('gets what has failed or waits when it %s', async (_, changesFor) => {
    const hook = await receiver();
    await pay();
    await afterTries(hook, 1);
    hook.answer = () => ({ status: 500 });
    const missed = await times(2, () => pay());
    await eventually(async () =>
      expect((await deliveriesOf(hook)).map(({ attempts }) => attempts.length > 0)).toEqual([
        true,
        true,
        true,
      ]),
    );
    await makeDue(hook, "+ interval '1 day'");
    await product.sql(
      `update events.deliveries set status = 'Failed', next_attempt_at = null
      where webhook_id = $1 and position = (select max(position) from events.deliveries where webhook_id = $1)`,
      [hook.webhook.id],
    );
    hook.answer = () => ({});
    const before = hook.received.length;

    for (const change of changesFor(hook.url)) await product.admin.patch(hook.path, change).expect(200);

    await eventually(async () => expect(await deliveriesOf(hook, { status: 'Delivered' })).toHaveLength(3));
    const sentAgain = hook.verified().slice(before);
    expect(sentAgain.map(({ data }) => data.id).sort()).toEqual(idsOf(missed).sort());
  });

  it('gets a replay from a time, also of what came before it was made', async () => {
    await pay();
    await allCollected(product);
    const from = new Date().toISOString();
    const earlier = await pay();
    await allCollected(product);
    const hook = await receiver();
    const later = await pay();
    await afterTries(hook, 1);

    await product.admin.post(`${hook.path}/replay`, { from }).expect(202);

    await afterTries(hook, 2);
    await hook.until(3);
    expect(
      hook
        .verified()
        .map(({ data }) => data.id)
        .sort(),
    ).toEqual([earlier.id, later.id, later.id]);
    const page = await bodyOf(product.admin.get(`${hook.path}/deliveries`).query({ limit: 1 }));
    const rest = await bodyOf(
      product.admin.get(`${hook.path}/deliveries`).query({ cursor: page.nextCursor }),
    );
    expect(idsOf([...page.items, ...rest.items])).toEqual(idsOf(await deliveriesOf(hook)));
  });

  it('is audited, and its secret is shown once and stored nowhere in the clear', async () => {
    const hook = await receiver({ description: 'The shop', isActive: false });
    const { id, secret } = hook.webhook;
    expect(await bodyOf(product.admin.post(`${hook.path}/test`))).toMatchObject({ status: 200, error: null });
    await product.admin
      .patch(hook.path, { types: ['WALLET.opened', 'wallet.opened'], description: null, isActive: true })
      .expect(200);
    await product.admin.post(`${hook.path}/replay`, { from: '2099-01-01' }).expect(202);
    const rotated = await bodyOf(product.admin.post(`${hook.path}/rotate-secret`));
    const [read, rows] = [await webhookOf(hook), await product.sql('select * from events.webhooks')];
    await product.admin.send('delete', hook.path).expect(204);

    const trail = await office.trail('webhooks', id);
    expect(hook.verified()).toMatchObject([{ type: 'webhook.test', data: { webhookId: id } }]);
    expect(read).toMatchObject({ types: ['wallet.opened'], description: null, url: `${hook.url}/hook` });
    expect(trail.map(({ action }) => action)).toEqual(
      ['create', 'test', 'change', 'replay', 'rotate_secret', 'delete'].map((each) => `webhook.${each}`),
    );
    for (const each of [secret, rotated.secret])
      expect(JSON.stringify([read, rows, trail, product.logs()])).not.toContain(
        each.slice('whsec_'.length, -2),
      );
    await product.admin.get(hook.path).expect(404);
  });

  it('needs a proper URL and known types, and is one of 50 at most', async () => {
    const { url, port } = await receiver({ isActive: false });
    const create = (fields: object) =>
      product.admin.post('/admin/webhooks', { url, isActive: false, ...fields });

    for (const bad of [
      undefined,
      '',
      `127.0.0.1:${port}`,
      `${url}/a\nb`,
      `${url}/${'a'.repeat(2000)}`,
      url.replace('//', '//a:b@'),
      url.replace('http', 'ws'),
    ])
      expect([bad, await answerOf(create({ url: bad }))]).toEqual([bad, '400 url']);
    expect(await answerOf(create({ types: ['transaction.*'], secret: 'mine' }))).toBe('400 types.0 secret');
    expect(tally(await times(52, () => create({})))).toEqual({ 201: 49, '422 too_many_webhooks': 3 });
  });
});

it("the manual's receiver takes what is signed, and nothing else", async () => {
  const port = await freePort();
  const dir = dirname(product.addresses.logFile);
  const url = `http://127.0.0.1:${port}`;
  const { id, secret } = await bodyOf(product.admin.post('/admin/webhooks', { url, isActive: false }), 201);
  writeFileSync(join(dir, 'receiver.cjs'), codeBlocks('docs/events.md', 'js')[0]);
  const env = { WEBHOOK_SECRET: secret, PORT: String(port), NODE_PATH: join(packageRoot, 'node_modules') };
  const child = new LoggedProcess(process.execPath, ['receiver.cjs'], {
    cwd: dir,
    env,
    logFile: join(dir, 'receiver.log'),
  });
  try {
    await eventually(async () => expect((await fetch(url, { method: 'POST', body: '{}' })).status).toBe(400));
    await product.admin.patch(`/admin/webhooks/${id}`, { isActive: true }).expect(200);

    const paid = await pay();

    await eventually(() => expect(child.output).toContain(`transaction.completed ${paid.id}`));
    await eventually(async () =>
      expect(await product.admin.all(`/admin/webhooks/${id}/deliveries`)).toMatchObject([
        { status: 'Delivered' },
      ]),
    );
  } finally {
    await child.stop();
  }
});
