import { randomUUID } from 'node:crypto';
import type { Response } from 'supertest';
import { freePort, type Sandbox } from '@app/dev-stack';
import {
  type Client,
  type Customer,
  eventually,
  ownProduct,
  pauseAt,
  type Product,
  TEST_SETTINGS,
  times,
} from '../../harness';
import {
  answerOf,
  backOffice,
  bodyOf,
  fundsOf,
  NOBODY,
  pairOf,
  payoutStep,
  REVIEWED_ADDRESS,
} from '../../harness/back-office';
import { askQuote, confirm, rateTerms, setRate } from '../../harness/exchange.desk';

/** Whoever has done all but write their audit record, their verdict or their posting waits here with their locks. */
const AT_AUDIT = 'lock transaction.audit in share mode';
const [AT_VERDICT, AT_POSTING] = ['fraud.checks', 'wallet.postings'].map(pauseAt);

let sandbox: Sandbox;
let product: Product;
/** The addresses of two more replicas, which have a second approval. */
let others: Product['addresses'][];
let sender: Customer;
let receiver: Customer;
const office = backOffice(() => product);

beforeAll(async () => {
  ({ sandbox, product } = await ownProduct('monolith'));
  await product.allowPauses('fraud.checks', 'wallet.postings');
  const start = async () => {
    const port = String(await freePort());
    const settings = {
      ...TEST_SETTINGS,

      Private__Port: port,
      Transaction__SecondApprovalAbove: 'USD:1000000,EUR:100',
    };
    await sandbox.run(['transaction', 'fraud', 'wallet'], settings);
    return { ...product.addresses, gatewayUrl: `http://127.0.0.1:${port}` };
  };
  others = await Promise.all([start(), start()]);
});
beforeEach(async () => {
  [sender, receiver] = await pairOf(product);
});
afterEach(() =>
  product.officer.get('/admin/wallets/reconciliation').expect(200, { balanced: true, problems: [] }),
);
afterAll(() => sandbox?.stop());

const elsewhere = (caller: Client = product.admin, index = 0) => caller.at(others[index]);
const senderElsewhere = () => sender.at(others[0]);
const race = async (lock: string, ...steps) =>
  Promise.all((await product.overlapping<never>(lock, ...steps)).map(answerOf));
const latest = async () => (await sender.all('/transactions'))[0];
const untilReleased = ({ id }) =>
  eventually(async () =>
    expect(await product.sql('select state from wallet.postings where transaction_id = $1', [id])).toEqual([
      { state: 'Released' },
    ]),
  );
const makeOverdue = ({ id }) =>
  product.sql("update transaction.transactions set created_at = now() - interval '2 hours' where id = $1", [
    id,
  ]);

describe('on two replicas, one wins among', () => {
  it('refunds that together exceed the original', async () => {
    await product.deposit(receiver, '100').expect(201);
    const paid = await bodyOf(sender.pay(receiver, '100'), 201);

    const answers = await race(
      AT_AUDIT,
      () => office.reverse(paid, { amount: '60' }),
      () => office.reverse(paid, { amount: '60' }, elsewhere()),
    );

    expect([answers, await sender.balance()]).toEqual([['201', '422 amount_exceeds_remainder'], '60.00']);
  });

  it.each([
    ['assign', 'reverse', '409 not_reversible', { Customers: 500, Suspense: -500 }],
    ['reverse', 'assign', '409 not_in_suspense', { Settlement: 500, Suspense: -500 }],
    ['assign', 'assign', '409 not_in_suspense', { Customers: 500, Suspense: -500 }],
  ])('%s and %s', async (first, second, refusal, booked) => {
    const deposit = await bodyOf(product.deposit(NOBODY, '5', { onRefusal: 'Suspense' }), 201);
    const send = (action, by) =>
      action === 'assign' ? office.assign(deposit, receiver, by) : office.reverse(deposit, {}, by);
    let lost: string;

    // The first is stored, and its posting cannot end until the second has its answer.
    const whileUnposted = async () => {
      const [won] = await product.overlapping<unknown>(
        'lock wallet.system_entries in share mode',
        () => send(first, product.officer),
        async () => {
          lost = await answerOf(send(second, elsewhere()));
          return product.sql('begin; lock wallet.system_entries in row exclusive mode; commit');
        },
      );
      expect(await answerOf(won as never)).toBe('201');
    };

    expect([await office.booked(whileUnposted), lost]).toEqual([booked, refusal]);
  });

  it('a reversal and an assignment that are stored at once', async () => {
    const deposit = await bodyOf(product.deposit(NOBODY, '5', { onRefusal: 'Suspense' }), 201);

    const answers = await race(
      AT_AUDIT,
      () => office.reverse(deposit),
      () => office.assign(deposit, receiver, elsewhere()),
    );

    expect([answers, await receiver.balance()]).toEqual([['201', '409 not_in_suspense'], '0.00']);
  });

  it('deposits with one reference, with and without a source', async () => {
    const body = {
      customerNumber: receiver.customerNumber,
      amount: '5',
      currency: 'USD',
      reference: randomUUID(),
    };
    const send = (by, more) => () => by.post('/admin/transactions/deposits', { ...body, ...more });

    expect(await race(AT_AUDIT, send(product.officer, {}), send(elsewhere(), { source: 'BankA' }))).toEqual([
      '201',
      '422 idempotency_key_reused',
    ]);
  });

  describe.each([
    ['cancelled', async () => elsewhere(sender).post(`/transactions/${(await latest()).id}/cancel`)],
    ['expired', async () => makeOverdue(await latest())],
  ])('a transfer that is %s', (code, stop) => {
    it.each([
      ['before its posting', AT_VERDICT, code, '100.00'],
      ['during its posting', AT_POSTING, null, '90.00'],
    ])('%s', async (_, lock, failureCode, balance) => {
      const answers = [];
      await product.holding(lock, async () => {
        await product.untilWaiting(answers.push(Promise.resolve(sender.pay(receiver, '10'))));
        // A retry on the replica that is paused waits in its queue and not in the database, so it is offered again and again.
        const retries = setInterval(
          () =>
            void product.sql(
              "update transaction.transactions set next_attempt_at = now() where id = any(array(select id from transaction.transactions where status = 'Pending' and decision = 'Expired' for update skip locked))",
            ),
          200,
        );
        await product.untilWaiting(answers.push(stop())).finally(() => clearInterval(retries));
        // The second to wait may be a recovery worker's retry, before any expiry.
        if (failureCode) await untilReleased(await latest());
      });
      const [, stopped] = await Promise.all(answers);

      if (code === 'cancelled')
        expect(await answerOf(stopped)).toBe(failureCode ? '200' : '409 not_cancellable');
      await eventually(async () =>
        expect(await latest()).toMatchObject({ status: failureCode ? 'Failed' : 'Completed', failureCode }),
      );
      expect(await fundsOf(sender)).toEqual([balance, balance]);
    });
  });

  it.each([
    ['approve', 'cancel', '409 not_cancellable', '90.00'],
    ['cancel', 'approve', '409 already_decided', '100.00'],
  ] as const)('%s and %s', async (first, second, refusal, balance) => {
    const held = await office.inReview(sender, receiver, '10');

    const answers = await race(
      AT_AUDIT,
      () => office.act(first, held),
      () => office.act(second, held, elsewhere()),
    );

    expect([answers, await fundsOf(sender)]).toEqual([
      ['200', refusal],
      [balance, balance],
    ]);
  });

  it('an approval and the expiry, which leaves what an officer has decided', async () => {
    const held = await office.inReview(sender, receiver, '10');
    await makeOverdue(held);
    const [other] = await pairOf(product);
    const sentinel = await office.inReview(other, receiver, '1');

    // Its release waits too, once a round of the expiry has passed over the approved one.
    const expireSentinel = () =>
      product.sql(
        "update transaction.transactions set status = 'Pending', created_at = now() - interval '2 hours' where id = $1",
        [sentinel.id],
      );
    await product.overlapping<unknown>(
      AT_POSTING,
      () => office.act('approve', held, elsewhere()),
      expireSentinel,
    );

    await eventually(async () => expect((await office.transaction(sentinel)).failureCode).toBe('expired'));
    expect([(await office.transaction(held)).status, await fundsOf(sender)]).toEqual([
      'Completed',
      ['90.00', '90.00'],
    ]);
  });

  it.each([
    ['the restriction first', 'lock wallet.audit in share mode', [0, 1]],
    ['the wallet first', 'lock wallet.wallets in share mode', [1, 0]],
  ])('a restriction and opening a wallet, %s', async (_, lock, order) => {
    const steps = [
      () => office.restrict({ customerId: sender.id }),
      () => elsewhere(sender).post('/wallets', { currency: 'EUR' }),
    ];

    expect(await race(lock, ...order.map((index) => steps[index]))).toEqual(['201', '201']);

    expect((await sender.wallet('EUR')).status).toBe('Frozen');
  });

  it.each([
    ['spending', [0, 1], ['201', '422 insufficient_funds'], ['0.00', '0.00']],
    ['spending', [1, 0], ['201', '201'], ['-60.00', '-60.00']],
    ['a hold', [0, 1], ['201', '422 insufficient_funds'], ['0.00', '0.00']],
    ['a hold', [1, 0], ['202', '201'], ['0.00', '-60.00']],
  ])('a forced reversal and %s, in the order %j', async (rival, order, answers, funds) => {
    const deposit = await latest();
    if (rival === 'a hold')
      await office.rule({ kind: 'BlockedIp', action: 'Review', ipAddress: REVIEWED_ADDRESS });
    const dryRun = {
      customerNumber: sender.customerNumber,
      amount: '60',
      currency: 'USD',
      ipAddress: REVIEWED_ADDRESS,
    };
    await eventually(async () =>
      expect((await bodyOf(elsewhere().post('/frauds/checks', dryRun))).verdict).toBe(
        rival === 'a hold' ? 'Review' : 'Approve',
      ),
    );
    const steps = [
      () => office.reverse(deposit, { force: true }),
      () => senderElsewhere().pay(receiver, '60').set('X-Forwarded-For', REVIEWED_ADDRESS),
    ];

    expect(await race(AT_POSTING, ...order.map((index) => steps[index]))).toEqual(answers);

    expect(await fundsOf(sender)).toEqual(funds);
  });

  it("one officer's deposits that together pass the limit", async () => {
    await receiver.post('/wallets', { currency: 'EUR' }).expect(201);
    const body = { customerNumber: receiver.customerNumber, amount: '60', currency: 'EUR' };
    const send = (index) => () =>
      elsewhere(product.admin, index).post('/admin/transactions/deposits', {
        ...body,
        reference: randomUUID(),
      });

    expect([await race(AT_AUDIT, send(0), send(1)), await receiver.balance('EUR')]).toEqual([
      ['201', '202'],
      '60.00',
    ]);
  });

  it.each([
    ['pay', 'cancel', ['201', '409 request_not_open'], '10.00'],
    ['cancel', 'pay', ['200', '409 request_not_open'], '0.00'],
    ['pay', 'pay', ['201', '409 request_not_open'], '10.00'],
  ])('%s and %s of a request', async (first, second, answers, balance) => {
    const { id } = await bodyOf(receiver.post('/payment-requests', { amount: '10', currency: 'USD' }), 201);
    const by = (action) => (action === 'pay' ? sender : receiver);
    const steps = [
      () => by(first).post(`/payment-requests/${id}/${first}`),
      () => elsewhere(by(second)).post(`/payment-requests/${id}/${second}`),
    ];

    expect(
      await race(`select from transaction.payment_requests where id = '${id}' for update`, ...steps),
    ).toEqual(answers);

    expect(await receiver.balance()).toBe(balance);
  });

  it.each([
    ['claim', 'fail', '409 already_claimed', ['100.00', '90.00']],
    ['fail', 'claim', '409 not_processing', ['100.00', '100.00']],
    ['claim', 'claim', '409 already_claimed', ['100.00', '90.00']],
    ['settle', 'fail', '409 already_decided', ['90.00', '90.00']],
  ] as const)('%s and %s of a payout', async (first, second, refusal, funds) => {
    const [withdrawal, adapter] = [
      await bodyOf(sender.withdraw('10'), 202),
      await product.service('payments-client'),
    ];

    const answers = await race(
      AT_AUDIT,
      () => payoutStep(adapter, first, withdrawal),
      () => payoutStep(elsewhere(product.officer), second, withdrawal),
    );

    expect([answers, await fundsOf(sender)]).toEqual([['200', refusal], funds]);
  });

  it.each([
    ['before its hold', AT_VERDICT, '200', 'Failed', '100.00'],
    ['during its hold', AT_POSTING, '409 not_cancellable', 'Processing', '90.00'],
  ])("a withdrawal and its customer's cancellation %s", async (_, lock, answer, status, available) => {
    const [, cancelled] = await race(
      lock,
      () => sender.withdraw('10'),
      async () => elsewhere(sender).post(`/transactions/${(await latest()).id}/cancel`),
    );

    expect([cancelled, (await latest()).status, await fundsOf(sender)]).toEqual([
      answer,
      status,
      ['100.00', available],
    ]);
    const settled = await answerOf(payoutStep(product.officer, 'settle', await latest()));
    expect([settled, await sender.balance()]).toEqual([
      status === 'Failed' ? '409 not_processing' : '200',
      available,
    ]);
  });
});

it('exchanges once for twenty confirmations of one quote on two replicas', async () => {
  await setRate(product, 'KWD', rateTerms('0.3', 100));
  const quote = await bodyOf(askQuote(sender, { toCurrency: 'KWD', amount: '10' }));
  const send = (index: number) => {
    const request = confirm(sender.at(others[index % 2]), quote);
    return index % 4 < 2 ? request : request.set('Idempotency-Key', `key ${index}`);
  };

  // The first has found the quote unused, and cannot store its exchange until others have come.
  const answers = await product.overlapping<unknown>(
    'lock transaction.transactions in share mode',
    () => send(0),
    () => times(19, (index) => send(index + 1)),
  );

  const made = await eventually(() => bodyOf(send(0), 201));
  expect((answers.flat() as Response[]).map(({ body }) => body.id)).toEqual(Array(20).fill(made.id));
  expect(await sender.all('/transactions', { type: 'Exchange' })).toEqual([made]);
  expect([await sender.balance(), await sender.balance('KWD')]).toEqual(['90.00', '2.970']);
});

it('never takes a wallet past its limit with twenty transfers and deposits on two replicas, and has each refused deposit in Suspense', async () => {
  const path = '/admin/transactions/limits/Enterprise/TRY';
  const [payer, capped] = await pairOf(product, '1000', 'TRY');
  const adapter = await product.service('payments-client');
  const replicas = others.map((addresses) => ({
    ...addresses,
    privateUrls: { ...addresses.privateUrls, transaction: addresses.gatewayUrl },
  }));
  await product.admin.put(path, { maxBalance: '75' }).expect(200);
  for (const replica of replicas)
    await eventually(async () =>
      expect((await bodyOf(capped.at(replica).get('/transactions/limits'))).items).toHaveLength(1),
    );

  const deposit = { customerNumber: capped.customerNumber, amount: '10', currency: 'TRY' };
  await times(20, (index) =>
    index % 4 < 2
      ? payer.at(replicas[index % 2]).pay(capped, '10', { currency: 'TRY' })
      : adapter
          .at(replicas[index % 2])
          .post('/internal/transactions/deposits', { ...deposit, reference: randomUUID() }),
  );
  const all = await eventually(async () => {
    const found = await product.support.all('/admin/transactions', { customerNumber: capped.customerNumber });
    expect(found.filter(({ status }) => status !== 'Pending')).toHaveLength(20);
    return found;
  });
  await product.admin.send('delete', path).expect(204);

  const deposits = all.filter(({ type }) => type === 'Deposit');
  const refused = deposits.filter(({ suspenseReason }) => suspenseReason === 'balance_limit');
  expect([
    await capped.balance('TRY'),
    deposits.filter(({ status }) => status === 'Completed').length,
  ]).toEqual(['70.00', 10]);
  expect(all.filter(({ failureCause }) => failureCause === 'balance_limit').length + refused.length).toBe(13);
  expect((await office.books('TRY')).Suspense).toBe(BigInt(refused.length) * 1000n);
});
