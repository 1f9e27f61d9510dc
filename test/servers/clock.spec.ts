import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, newPerson } from '../harness';
import { answerOf, bodyOf, idsOf, pairOf } from '../harness/back-office';
import { Tenant } from './tenant';

const tenant = new Tenant();

const HOURS_3_MS = 3 * 3_600_000;

/** A process that loads this has a clock that is three hours fast, until it gets SIGUSR2. */
const FAST_CLOCK = `
  let aheadMs = ${HOURS_3_MS};
  process.on('SIGUSR2', () => (aheadMs = 0));
  const trueNow = Date.now;
  Date.now = () => trueNow() + aheadMs;
  Date = new Proxy(Date, { construct: (real, args, kind) => Reflect.construct(real, args.length ? args : [Date.now()], kind) });`;

describe('after a fast clock of a process has been corrected', () => {
  it('times, searches and rules follow the clock', async () => {
    const preload = join(tenant.sandbox.dir, 'fast-clock.js');
    writeFileSync(preload, FAST_CLOCK);
    const database = await tenant.postgres.newDatabase();
    const { product, child, output } = await tenant.start(database, { NODE_OPTIONS: `--require ${preload}` });
    const early = await bodyOf(product.anonymous.post('/auth/register', newPerson()), 201);
    expect(Date.parse(early.createdAt)).toBeGreaterThan(Date.now() + HOURS_3_MS - 60_000);

    child.signal('SIGUSR2');
    await eventually(() => product.officer.get('/admin/wallets').expect(200));

    const from = new Date().toISOString();
    const [sender, receiver] = await pairOf(product);
    const { id, createdAt } = await bodyOf(sender.pay(receiver, '1'), 201);
    const to = new Date().toISOString();
    expect([from <= createdAt, createdAt <= to]).toEqual([true, true]);
    expect(idsOf(await sender.all('/transactions', { type: 'Transfer', from, to }))).toEqual([id]);
    const block = { kind: 'BlockedIp', ipAddress: '127.0.0.1', expiresAt: new Date(Date.now() + 600_000) };
    await product.officer.post('/admin/fraud/rules', block).expect(201);
    expect(await answerOf(sender.pay(receiver, '1'))).toBe('422 fraud_declined');
    expect(output()).toContain('differ by more than 5 seconds');
  });
});

describe("after the database's fast clock has been corrected", () => {
  it('a transfer that it dated leaves its window', async () => {
    const { product } = await tenant.start(await tenant.postgres.newDatabase());
    const [sender, receiver] = await pairOf(product);
    await sender.pay(receiver, '1').expect(201);
    await product.sql(`update fraud.checks set checked_at_ms = checked_at_ms + ${HOURS_3_MS}`);
    const cap = { kind: 'Velocity', windowSeconds: 2, maxCount: 1, currency: 'USD' };
    const rule = await bodyOf(product.officer.post('/admin/fraud/rules', cap), 201);

    expect(await answerOf(sender.pay(receiver, '1'))).toBe('422 fraud_declined');
    await eventually(() => sender.pay(receiver, '1').expect(201), 15_000);

    await product.officer
      .patch(`/admin/fraud/rules/${rule.id}`, { windowSeconds: 3600, maxCount: 3 })
      .expect(200);
    await sender.pay(receiver, '1').expect(201);
    expect(await answerOf(sender.pay(receiver, '1'))).toBe('422 fraud_declined');
  });

  it('work that it put off is taken up', async () => {
    const { product } = await tenant.start(await tenant.postgres.newDatabase());
    const [sender, receiver] = await pairOf(product);
    await product.sql('alter table wallet.postings add constraint outage check (false) not valid');
    const { id } = await bodyOf(sender.pay(receiver, '1'), 202);

    await product.sql(`
      update transaction.transactions set next_attempt_at = now() + interval '3 hours' where status = 'Pending';
      update customer.customers set unfinished_since = now() + interval '3 hours', closing = '{"reason": null}' where id = '${sender.id}';
      alter table wallet.postings drop constraint outage`);

    await eventually(async () => {
      expect((await bodyOf(sender.get(`/transactions/${id}`))).status).toBe('Completed');
      expect(await product.sql('select from customer.customers where unfinished_since is not null')).toEqual(
        [],
      );
    }, 20_000);
  });
});
