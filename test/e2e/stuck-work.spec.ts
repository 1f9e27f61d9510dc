import pg from 'pg';
import { eventually, sharedProduct, tally, times } from '../harness';
import { answerOf, backOffice, bodyOf, pairOf } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

/** Runs `work` while another connection holds a lock. */
async function holding<Result>(lock: string, work: () => Promise<Result>) {
  const holder = new pg.Client(product.addresses.databaseUrl);
  await holder.connect();
  try {
    await holder.query(`begin; ${lock}`);
    return await work();
  } finally {
    await holder.end();
  }
}

describe('a lock that someone else holds', () => {
  it.each([
    ['a wallet', ({ id }) => `select from wallet.wallets where customer_id = '${id}' for update`],
    ["a sender's velocity", ({ id }) => `select pg_advisory_xact_lock(7002, hashtext('${id}'))`],
  ])('on %s keeps only its own transfers waiting, and they complete afterwards', async (_, lockOf) => {
    const [[stuck, receiver], other] = await Promise.all([
      pairOf(product),
      product.customer({ funds: '100' }),
    ]);
    let answered = 0;
    const payStuck = () => stuck.pay(receiver, '1').then((answer) => ((answered += 1), answer));

    const waiting = await holding(lockOf(stuck), async () => {
      const sent = [payStuck(), payStuck()];
      await product.untilWaiting();
      // These share their batches with a transfer that meets the lock, and their receiver too.
      sent.push(payStuck());
      expect(tally(await times(4, () => other.pay(receiver, '1')))).toEqual({ 201: 4 });
      expect(answered).toBe(0);
      return sent;
    });

    expect(tally(await Promise.all(waiting))).toEqual({ 201: 3 });
    expect([await stuck.balance(), await receiver.balance()]).toEqual(['97.00', '7.00']);
  });

  it('on a wallet starves nobody who pays the same receiver, whichever of the two is locked first', async () => {
    const [early, stuck, late] = [
      await product.customer(),
      await product.customer({ funds: '500' }),
      await product.customer(),
    ];
    const other = await product.customer({ funds: '500' });
    const waiting = [];

    await holding(`select from wallet.wallets where customer_id = '${stuck.id}' for update`, async () => {
      for (let turn = 0; turn < 20; turn += 1) {
        const receiver = turn % 4 ? early : late;
        waiting.push(stuck.pay(receiver, '1').then());
        await other.pay(receiver, '1').expect(201);
      }
    });

    await Promise.all(waiting);
    await eventually(async () => expect(await stuck.balance()).toBe('480.00'));
  });
});

describe('a stored rule that cannot be read', () => {
  it.each([
    ["kind = 'FromALaterVersion'", 'kind'],
    [`parameters = '{"ipAddress": "no address", "expiresAt": null}'`, 'ipAddress'],
  ])('(%s) makes fraud not ready, moves no money, and can be deactivated', async (damage, field) => {
    const [sender, receiver] = await pairOf(product);
    const { id } = await office.rule({ kind: 'BlockedIp', ipAddress: '198.51.100.77' });
    const pay = () => sender.pay(receiver, '1').set('Idempotency-Key', 'key');
    const untilReadiness = (status) =>
      eventually(() => product.anonymous.get('~/health/fraud').expect(status), 10_000);

    await product.sql(`update fraud.rules set ${damage}, revision = revision + 1 where id = $1`, [id]);

    await untilReadiness(503);
    expect((await bodyOf(pay(), 202)).status).toBe('Pending');
    await eventually(() =>
      expect(product.logs().some(({ msg }) => msg.includes(`rule ${id} cannot be read`))).toBe(true),
    );
    await office.changeRule(id, { isActive: false }).expect(200);
    expect(await answerOf(office.changeRule(id, { isActive: true }))).toBe(`400 ${field}`);
    await untilReadiness(200);
    await pay().expect(201);
  });
});
