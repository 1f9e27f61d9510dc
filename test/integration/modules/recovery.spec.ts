import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Response } from 'supertest';
import { freePort } from '@app/dev-stack';
import { type Customer, eventually, pauseAt, tally, TEST_SETTINGS, times } from '../../harness';
import { answerOf, backOffice, bodyOf, entriesOf, fundsOf, pairOf } from '../../harness/back-office';
import { askQuote, confirm, rateTerms, setRate } from '../../harness/exchange.desk';
import { ProxiedProduct } from './proxied.product';

const rig = new ProxiedProduct('transaction');
const office = backOffice(() => rig.product);

const ALWAYS = { kind: 'RiskyHour', startHour: 0, endHour: 23 };

let sender: Customer;
let receiver: Customer;
beforeEach(async () => {
  [sender, receiver] = await pairOf(rig.product);
});

const pay = (amount = '10') => sender.pay(receiver, amount).set('Idempotency-Key', 'key');

async function pending(request) {
  const transaction = await bodyOf(request, 202);
  expect(transaction.status).toBe('Pending');
  return transaction;
}

/** It only reads, so what drives the transfers on is a worker. */
function untilTransfersAre(...statuses: string[]) {
  return eventually(async () => {
    const transfers = await sender.all('/transactions', { type: 'Transfer' });
    expect(transfers.map(({ status }) => status)).toEqual(statuses);
  }, 60_000);
}

async function expectPaidOnce() {
  await untilTransfersAre('Completed');
  expect(await fundsOf(sender)).toEqual(['90.00', '90.00']);
  expect(await entriesOf(receiver)).toMatchObject([{ amount: '10.00', balanceAfter: '10.00' }]);
}

describe('a transfer', () => {
  it.each(['refuse', 'hang'] as const)(
    'moves nothing while fraud is down (%s), and then completes',
    async (kind) => {
      const outage = rig.fraud.fail(kind);

      await pending(pay());

      expect([await fundsOf(sender), await entriesOf(receiver)]).toEqual([['100.00', '100.00'], []]);
      outage.lift();
      await expectPaidOnce();
    },
  );

  it('is declined if that is the verdict when fraud is back', async () => {
    const outage = rig.fraud.fail('refuse');
    await pending(pay());
    await office.rule(ALWAYS);
    outage.lift();

    await untilTransfersAre('Failed');

    expect(await answerOf(pay())).toBe('422 fraud_declined');
    expect(await sender.balance()).toBe('100.00');
  });

  it('is not recorded while the customers cannot be read', async () => {
    rig.customer.fail('refuse', /lookups/, 1);

    await pay().expect(503);

    expect(await sender.all('/transactions', { type: 'Transfer' })).toEqual([]);
    expect((await pay().expect(201)).headers['idempotent-replayed']).toBeUndefined();
  });

  it("is posted once when the wallet's reply is lost after its commit, whatever rule is added meanwhile", async () => {
    const fault = rig.wallet.fail('drop-reply');

    const { id } = await pending(pay());
    expect(await receiver.balance()).toBe('10.00');
    await office.rule(ALWAYS);
    await pending(pay());
    fault.lift();

    await expectPaidOnce();
    expect((await bodyOf(pay(), 201)).id).toBe(id);
  });

  it('stays refused when that reply is lost and money arrives meanwhile', async () => {
    const fault = rig.wallet.fail('drop-reply');
    await pending(pay('150'));
    await pending(rig.product.deposit(sender, '100'));
    fault.lift();

    expect(await answerOf(pay('150'))).toBe('422 insufficient_funds');

    expect(await sender.balance()).toBe('200.00');
  });

  it("counts once towards a cap when fraud's reply is lost", async () => {
    await office.rule({ kind: 'Velocity', windowSeconds: 3600, maxCount: 2, currency: 'USD' });
    rig.fraud.fail('drop-reply', /checks/, 1);
    await pending(pay());

    await pay().expect(201);

    await sender.pay(receiver, '1').expect(201);
    expect(await answerOf(sender.pay(receiver, '1'))).toBe('422 fraud_declined');
  });

  it('stops counting towards a cap once it has failed, even if fraud misses that at first', async () => {
    await office.rule({ kind: 'Velocity', windowSeconds: 3600, maxCount: 1, currency: 'USD' });
    rig.fraud.fail('refuse', /failures/, 1);
    await pending(pay('150'));

    await untilTransfersAre('Failed');

    await sender.pay(receiver, '1').expect(201);
  });

  it.each([
    ['before its verdict', () => rig.fraud.fail('hang')],
    ['between its verdict and its posting', () => rig.wallet.fail('hang')],
    ['between its posting and its outcome', () => rig.wallet.fail('hang-reply')],
  ])('completes once after SIGKILL %s', async (_, fail) => {
    await rig.crashAt(fail(), pay());

    await expectPaidOnce();
  });

  it('reaches review with one hold when the reply to the hold is lost', async () => {
    const rule = await office.rule({ ...ALWAYS, action: 'Review' });
    const fault = rig.wallet.fail('drop-reply');
    await pending(pay());
    await office.changeRule(rule.id, { isActive: false }).expect(200);
    fault.lift();

    expect((await bodyOf(pay(), 202)).status).toBe('InReview');

    expect(await fundsOf(sender)).toEqual(['100.00', '90.00']);
  });
});

describe('an exchange', () => {
  it("keeps its quote's amounts, though the rate changes before SIGKILL and again before the retry", async () => {
    const changeRate = (rate: string) => setRate(rig.product, 'EUR', rateTerms(rate, 100));
    await changeRate('0.9');
    const [judged, posted, late] = await times(3, (index) =>
      bodyOf(askQuote(sender, { amount: 10 * (index + 1) })),
    );
    // One is cut short after its posting, and one before its verdict.
    const afterPosting = rig.wallet.fail('hang-reply', /postings/);
    const first = answerOf(confirm(sender, posted));
    await eventually(async () => expect(await sender.balance()).toBe('80.00'));
    const beforeVerdict = rig.fraud.fail('hang');
    const second = answerOf(confirm(sender, judged));
    await eventually(() => expect(beforeVerdict.strikes).toBeGreaterThan(0));
    await changeRate('0.95');

    await rig.crashAt(beforeVerdict, Promise.allSettled([first, second]));
    await changeRate('0.85');
    afterPosting.lift();

    const retry = (quote) => eventually(() => bodyOf(confirm(sender, quote), 201), 60_000);
    expect([await retry(judged), await retry(posted)]).toMatchObject([
      { amount: '10.00', toAmount: '8.91', rate: '0.891' },
      { amount: '20.00', toAmount: '17.82', rate: '0.891' },
    ]);
    expect(await answerOf(confirm(sender, late))).toBe('422 quote_expired');
    expect([await fundsOf(sender), await sender.balance('EUR')]).toEqual([['70.00', '70.00'], '26.73']);
  });
});

describe('a decision that is cut short', () => {
  it('stands against the contrary one, and an approval is carried out', async () => {
    const held = await office.inReview(sender, receiver, '10');
    const outage = rig.wallet.fail('refuse');

    await pending(office.act('approve', held));

    expect(await answerOf(office.act('reject', held))).toBe('409 already_decided');
    outage.lift();
    await expectPaidOnce();
  });

  it('by SIGKILL after the posting is carried out once', async () => {
    const held = await office.inReview(sender, receiver, '10');

    await rig.crashAt(rig.wallet.fail('hang-reply'), office.act('approve', held));

    await expectPaidOnce();
  });

  it('releases its own hold and no other, if it is a rejection', async () => {
    await office.inReview(sender, receiver, '20');
    const held = await office.inReview(sender, receiver, '10');
    rig.wallet.fail('drop-reply', /postings/, 1);

    await pending(office.act('reject', held));

    await untilTransfersAre('Failed', 'InReview');
    expect(await fundsOf(sender)).toEqual(['100.00', '80.00']);
  });
});

describe('a cancellation', () => {
  const cancel = ({ id }) => sender.post(`/transactions/${id}/cancel`);

  it('works while fraud is down, which later stops counting the transfer', async () => {
    await office.rule({ kind: 'Velocity', windowSeconds: 3600, maxCount: 1, currency: 'USD' });
    const outage = rig.fraud.fail('drop-reply', /checks/);
    const silence = rig.fraud.fail('refuse', /failures/);
    const transfer = await pending(pay());

    expect((await bodyOf(cancel(transfer))).failureCode).toBe('cancelled');

    outage.lift();
    silence.lift();
    await eventually(() => sender.pay(receiver, '1').expect(201));
    expect([await answerOf(pay()), await sender.balance()]).toEqual(['422 cancelled', '99.00']);
  });

  it('is refused for a deposit, whose money is at the bank', async () => {
    const outage = rig.wallet.fail('refuse');
    const deposit = await pending(rig.product.deposit(receiver, '5'));

    expect(await answerOf(office.act('cancel', deposit))).toBe('409 not_cancellable');

    outage.lift();
    await eventually(async () => expect(await receiver.balance()).toBe('5.00'));
  });

  it("is too late for money that has moved, though the wallet's reply was lost", async () => {
    const fault = rig.wallet.fail('drop-reply');
    const transfer = await pending(pay());

    await pending(cancel(transfer));
    fault.lift();

    expect(await answerOf(cancel(transfer))).toBe('409 not_cancellable');
    await expectPaidOnce();
  });
});

describe('with a second replica of transaction, fraud and wallet', () => {
  let addresses;
  beforeAll(async () => {
    const port = await freePort();
    await rig.sandbox.run(['transaction', 'fraud', 'wallet'], {
      ...TEST_SETTINGS,
      Private__Port: String(port),
    });
    addresses = { ...rig.product.addresses, gatewayUrl: `http://127.0.0.1:${port}` };
  });

  /** The customer, at one replica or the other. */
  const at = (index: number, customer = sender) => (index % 2 ? customer.at(addresses) : customer);

  it('what one cannot finish, the other does', async () => {
    rig.wallet.fail('drop-reply');

    await times(20, () => pending(sender.pay(receiver, '1')));

    // The first replica's worker would otherwise claim some of them again and again.
    await eventually(async () => {
      const due =
        "update transaction.transactions set next_attempt_at = now() where status = 'Pending' returning id";
      expect(await rig.product.sql(due)).toEqual([]);
    });
    await untilTransfersAre(...Array(20).fill('Completed'));
    expect([await sender.balance(), await receiver.balance()]).toEqual(['80.00', '20.00']);
  });

  it('each key moves money once', async () => {
    const answers = await times(60, (index) =>
      at(index)
        .pay(receiver, '1')
        .set('Idempotency-Key', `key ${index % 5}`),
    );

    expect(tally(answers)).toEqual({ 201: 60 });
    expect(await sender.balance()).toBe('95.00');
  });

  beforeAll(() => rig.product.allowPauses('wallet.entries', 'fraud.checks'));

  async function overlapping(lock: string, send: (index: number) => PromiseLike<Response>) {
    return tally(
      await rig.product.overlapping(
        lock,
        () => send(0),
        () => send(1),
      ),
    );
  }

  it('a wallet pays only what it has', async () => {
    const answers = await overlapping(pauseAt('wallet.entries'), (index) => at(index).pay(receiver, '60'));

    expect(answers).toEqual({ 201: 1, '422 insufficient_funds': 1 });
    expect([await sender.balance(), await receiver.balance()]).toEqual(['40.00', '60.00']);
  });

  it('a wallet keeps what each pays in', async () => {
    const other = await rig.product.customer({ funds: '100' });

    const answers = await overlapping(pauseAt('wallet.entries'), (index) =>
      at(index, [sender, other][index]).pay(receiver, '60'),
    );

    expect([answers, await receiver.balance()]).toEqual([{ 201: 2 }, '120.00']);
  });

  it('transfers in both directions lock their wallets in one order', async () => {
    await rig.product.deposit(receiver, '100').expect(201);
    const [first, second] = [(await sender.wallet()).id, (await receiver.wallet()).id].sort();
    // Ends once the second wallet is free from the start to the end of a look at which one batch waits for the first.
    const untilSecondIsFree = `do $$ declare waiter text; begin
      for look in 1..10000 loop
        waiter := (select min(virtualtransaction) from pg_locks where not granted);
        if waiter is not null and exists (select from wallet.wallets where id = '${second}' for update skip locked)
          and exists (select from pg_locks where not granted and virtualtransaction = waiter) then return; end if;
        commit;
        perform pg_sleep(0.002);
      end loop;
      raise 'A batch that waits for the first wallet holds the second';
    end $$`;

    for (const pay of [() => sender.pay(receiver, '2'), () => at(1, receiver).pay(sender, '1')]) {
      const holder = new pg.Client(addresses.databaseUrl);
      await holder.connect();
      await holder.query(`begin; select from wallet.wallets where id = '${first}' for update`);
      const answer = pay().then();
      await rig.product.sql(untilSecondIsFree).finally(() => holder.end());
      expect((await answer).status).toBe(201);
    }

    expect([await sender.balance(), await receiver.balance()]).toEqual(['99.00', '101.00']);
  });

  it('one of two contrary decisions wins', async () => {
    const held = await office.inReview(sender, receiver, '10');
    const elsewhere = rig.product.admin.at(addresses);

    const answers = await Promise.all([office.act('approve', held), office.act('reject', held, elsewhere)]);

    expect(tally(answers)).toEqual({ 200: 1, '409 already_decided': 1 });
    expect(await fundsOf(sender)).toEqual(Array(2).fill(answers[0].status === 200 ? '90.00' : '100.00'));
  });

  it('a driver that learns late of its hold does not undo the approval that came meanwhile', async () => {
    await office.rule({ ...ALWAYS, action: 'Review' });
    const delay = rig.wallet.fail('hang-reply', /postings/, 1);
    const slow = answerOf(pay());
    await eventually(() => expect(delay.strikes).toBe(1));
    const held = await bodyOf(at(1).pay(receiver, '10').set('Idempotency-Key', 'key'), 202);
    const approval = answerOf(office.act('approve', held));
    await eventually(async () => expect((await office.transaction(held)).decision).toBe('Approved'));

    delay.lift();

    await Promise.all([slow, approval]);
    await expectPaidOnce();
  });

  it('a new cap applies to both within a second, and to both together', async () => {
    // The second replica may take as long to drop the last test's rule.
    await sleep(1_000);
    await at(1).pay(receiver, '1').expect(201);
    await office.rule({ kind: 'Velocity', windowSeconds: 3600, maxCount: 2, currency: 'USD' });
    await sleep(1_000);

    const answers = await overlapping(pauseAt('fraud.checks'), (index) => at(index).pay(receiver, '1'));

    expect(answers).toEqual({ 201: 1, '422 fraud_declined': 1 });
    expect(await answerOf(at(1).pay(receiver, '1'))).toBe('422 fraud_declined');
  });
});
