import pg from 'pg';
import { eventually, sharedProduct, tally, times } from '../harness';
import { answerOf, backOffice, bodyOf, pairOf, REASON } from '../harness/back-office';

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

describe('one caller', () => {
  /** Whoever waits for a lock gives up after seconds. So if `meanwhile` had to wait behind them, they have answered. */
  async function whileStuck(
    lock: string,
    stuck: () => PromiseLike<unknown>[],
    meanwhile: () => Promise<unknown>,
  ) {
    let answered = 0;
    let all: Promise<unknown>;
    await holding(lock, async () => {
      all = Promise.all(stuck().map((call) => call.then(() => (answered += 1))));
      await product.untilWaiting();
      await meanwhile();
      expect(answered).toBe(0);
    });
    await all;
  }

  it('whose staff calls wait for a locked wallet keeps nobody else waiting', async () => {
    const [stuck, other] = await pairOf(product);
    const [{ id }, { id: otherId }] = [await stuck.wallet(), await other.wallet()];
    const freeze = (walletId) => product.officer.post(`/admin/wallets/${walletId}/freeze`, REASON);

    await whileStuck(
      `select from wallet.wallets where id = '${id}' for update`,
      () => Array.from({ length: 12 }, () => freeze(id)),
      () =>
        Promise.all([
          other.get('/wallets').expect(200),
          product.anonymous.get('~/health/ready').expect(200),
          freeze(otherId).expect(200),
        ]),
    );
  });

  it.each(['wallet.postings', 'fraud.checks'])(
    'whose row in %s is locked keeps no other transfer waiting',
    async (table) => {
      const [[stuck, receiver], other] = await Promise.all([
        pairOf(product),
        product.customer({ funds: '100' }),
      ]);
      const held = await office.inReview(stuck, receiver, '1');

      await holding(`select from ${table} where transaction_id = '${held.id}' for update`, async () => {
        const rejection = office.act('reject', held).then((answer) => answer);
        for (let round = 0; round < 5; round += 1)
          expect(tally(await times(4, () => other.pay(receiver, '1')))).toEqual({ 201: 4 });
        await rejection;
      });

      await eventually(async () => expect((await stuck.wallet()).availableBalance).toBe('100.00'));
    },
  );

  it('who saves their details 250 times at once holds one connection', async () => {
    const customer = await product.customer();
    const waiting = `select from pg_stat_activity where wait_event_type = 'Lock' and application_name like 'customer%'`;
    let saves: Promise<unknown>;

    await holding(`select from customer.customers where id = '${customer.id}' for update`, async () => {
      saves = times(250, (index) => customer.patch('/customers/me', { phoneNumber: `+999${1e9 + index}` }));
      await product.untilWaiting();
      await product.customer();
      expect((await product.sql(waiting)).length).toBeLessThan(2);
    });

    await saves;
  });

  it('who starts a reconciliation is answered at once, and reads its progress and its result', async () => {
    const start = () => product.officer.post('/admin/wallets/reconciliations').expect(202);

    const { body, headers } = await holding('lock wallet.system_entries', async () => {
      const first = await start();
      expect((await start()).body).toMatchObject({ id: first.body.id, status: 'Running', balanced: null });
      return first;
    });

    const ended = {
      id: body.id,
      status: 'Completed',
      checksDone: body.checksInAll,
      balanced: true,
      problems: [],
    };
    await eventually(
      async () => expect(await bodyOf(product.officer.get(`~${headers.location}`))).toMatchObject(ended),
      90_000,
    );
    expect((await bodyOf(product.officer.get('/admin/wallets/reconciliations?limit=1'))).items).toMatchObject(
      [ended],
    );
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
