import { randomUUID } from 'node:crypto';
import type { Sandbox } from '@app/dev-stack';
import { type Client, eventually, ownProduct, type Product } from '../../harness';
import {
  answerOf,
  backOffice,
  bodyOf,
  fundsOf,
  NOBODY,
  pairOf,
  payoutStep,
  REASON,
  REVIEWED_ADDRESS,
} from '../../harness/back-office';
import { runCommand } from '../../harness/command.runner';
import { runSetting } from '../../harness/run.settings';
import { SeededRandom } from '../../harness/seeded.random';
import { FEE, RandomOperations } from './random.operations';

const SETTINGS = {
  Transaction__SecondApprovalAbove: 'usd:1000, JPY:150',
};
const seed = runSetting('MODEL_SEED', 1);
const sequences = runSetting('MODEL_SEQUENCES', 1, 1);
/** Sequences are added until they have reached all that the model is there to check. */
const MOST_EXTRA_SEQUENCES = 10;
const MUST_REACH = [
  'into debt',
  'past a restriction',
  'amount_exceeds_remainder',
  'already_reversed',
  'not_in_suspense',
  'assign 201',
  'cancel 200',
  'reopen 200',
  'reopen customer 200',
  'customer_in_debt',
  'refund fee 201',
  'report 201',
  'settle 200',
  'fail 200',
  'bank 201',
  'pay request 201',
  'request_not_open',
  'second_approver_needed',
  'Exchange of USD',
  'Exchange of JPY',
  'exchange 422 insufficient_funds',
  'quote_expired',
  'undo exchange 201',
  'approve 200, Exchange',
  'approve 200, Reversal',
];

describe.each(['monolith', 'split'] as const)(
  'as a %s, with a second approval and an expiry,',
  (topology) => {
    let sandbox: Sandbox;
    let product: Product;
    let first: Client;
    const office = backOffice(() => product);

    beforeAll(async () => {
      ({ sandbox, product } = await ownProduct(topology, SETTINGS));
    });
    beforeEach(async () => {
      first = await product.userWith(['wf-officer']);
    });
    afterAll(() => sandbox?.stop());

    const deposit = ({ customerNumber }, amount, more = {}, by = first) =>
      by.post('/admin/transactions/deposits', {
        customerNumber,
        amount,
        currency: 'USD',
        reference: randomUUID(),
        ...more,
      });

    it("an officer's deposit above the limit waits for another's approval", async () => {
      const customer = await product.customer();
      const send = () => deposit(customer, '1000.01', { reference: customer.id });

      const waiting = await bodyOf(send(), 202);

      expect(waiting).toMatchObject({ status: 'InReview', needsSecondApproval: true });
      const queue = (needsSecondApproval: boolean) =>
        product.support.all('/admin/transactions', {
          id: waiting.id,
          status: 'InReview',
          needsSecondApproval,
        });
      expect([await queue(true), await queue(false)]).toEqual([[waiting], []]);
      expect([await customer.balance(), await customer.all('/transactions')]).toEqual(['0.00', []]);
      expect(await answerOf(office.act('approve', waiting, first))).toBe('403 second_approver_needed');
      const approved = await bodyOf(office.act('approve', waiting));
      expect([approved.createdBy === approved.decidedBy, await customer.balance()]).toEqual([
        false,
        '1000.01',
      ]);
      await send().expect(201, approved);
      expect((await office.trail('transactions', waiting.id)).map(({ action }) => action)).toEqual([
        'transaction.deposit',
        'transaction.hold',
        'transaction.approve',
      ]);
    });

    it('the limit is on their total of 24 hours that nobody else approved, unfinished ones included', async () => {
      const customer = await product.customer();
      const old = await bodyOf(deposit(customer, '600'), 201);
      await office.adjust(customer, '-399', {}, first).expect(201);
      const waiting = await bodyOf(office.reverse(old, { amount: '2' }, first), 202);
      const behind = await bodyOf(deposit(customer, '1'), 202);

      await office.act('approve', waiting).expect(200);
      expect((await bodyOf(office.act('reject', behind, first))).failureCode).toBe('rejected');

      await deposit(customer, '1').expect(201);
      await office.act('cancel', await bodyOf(deposit(customer, '0.01'), 202), first).expect(200);
      await product.sql(`set session_replication_role = replica;
      update transaction.transactions set created_at = now() - interval '24 hours 1 second' where id = '${old.id}'`);
      await deposit(customer, '600').expect(201);
    });

    it("the bank's report of a deposit that waits is to be sent again, and is booked if that is rejected", async () => {
      const [customer, adapter] = await Promise.all([product.customer(), product.service('payments-client')]);
      const payment = {
        customerNumber: customer.customerNumber,
        amount: '2000',
        currency: 'USD',
        reference: customer.id,
      };
      const report = () => answerOf(adapter.post('/internal/transactions/deposits', payment));
      const waiting = await bodyOf(deposit(customer, '2000', payment), 202);
      expect(await report()).toBe('409 reference_pending');

      await office.act('reject', waiting).expect(200);

      expect([await report(), await report(), await customer.balance()]).toEqual(['201', '201', '2000.00']);
    });

    it('an unlisted currency always waits, an adapter never does, and a rejection frees the reference', async () => {
      const [customer, adapter] = await Promise.all([
        product.customer({ currency: 'EUR' }),
        product.service('payments-client'),
      ]);
      const send = () => deposit(customer, '0.01', { currency: 'EUR', reference: customer.id });

      await office.act('reject', await bodyOf(send(), 202)).expect(200);

      expect(await answerOf(send())).toBe('202');
      const payment = {
        customerNumber: customer.customerNumber,
        amount: '5000',
        currency: 'EUR',
        reference: randomUUID(),
      };
      await adapter.post('/internal/transactions/deposits', payment).expect(201);
      const parked = await bodyOf(
        adapter.post('/internal/transactions/deposits', {
          ...payment,
          ...NOBODY,
          reference: randomUUID(),
          onRefusal: 'Suspense',
        }),
        201,
      );
      await office.act('approve', await bodyOf(office.assign(parked, customer, first), 202)).expect(200);
      expect(await customer.balance('EUR')).toBe('10000.00');
    });

    it('a chargeback waits for the decision on a staff reversal of the same money', async () => {
      const [customer, adapter] = await Promise.all([product.customer(), product.service('payments-client')]);
      const paid = await bodyOf(deposit(customer, '10'), 201);
      const waiting = await bodyOf(office.reverse(paid, { force: true }, first), 202);
      const chargeBack = () => payoutStep(adapter, 'reverse', paid, { reference: paid.id });

      expect(await answerOf(chargeBack())).toBe('409 not_reversible');
      await office.act('reject', waiting).expect(200);

      expect(await office.booked(() => chargeBack().expect(201))).toEqual({
        Customers: -1_000,
        Settlement: 1_000,
      });
    });

    it('force always waits, unseen, and holds what is available meanwhile', async () => {
      const [customer, other] = await pairOf(product, '');
      const paid = await bodyOf(deposit(customer, '10'), 201);
      await customer.pay(other, '4').expect(201);
      const send = () =>
        office.reverse(paid, { force: true, reason: 'Chargeback' }, first).set('Idempotency-Key', 'key');

      const waiting = await bodyOf(send(), 202);

      expect(await fundsOf(customer)).toEqual(['6.00', '0.00']);
      await customer.post(`/transactions/${waiting.id}/cancel`).expect(404);
      const approved = await bodyOf(office.act('approve', waiting));
      expect(approved).toMatchObject({ reason: 'Chargeback', decisionReason: REASON.reason });
      await send().expect(201, approved);
      expect(await fundsOf(customer)).toEqual(['-4.00', '-4.00']);
    });

    it('a transfer that fraud cannot judge can be cancelled, or expires, and takes nothing later', async () => {
      const [sender, receiver] = await pairOf(product, '1');
      const held = await office.inReview(sender, receiver, '1');
      const { id: ruleId } = await office.rule({ kind: 'BlockedIp', ipAddress: '192.0.2.9' });
      await product.sql("update fraud.rules set kind = 'Unknown' where id = $1", [ruleId]);
      // Any change has the rules read again.
      await office.rule({ kind: 'BlockedIp', ipAddress: '192.0.2.10' });
      const send = () => bodyOf(sender.pay(receiver, '900'), 202);
      const [cancelled, expired, young] = [await send(), await send(), await send()];
      const age = ({ id }, minutes) =>
        product.sql(
          "update transaction.transactions set created_at = now() - $2 * interval '1 minute' where id = $1",
          [id, minutes],
        );

      expect((await bodyOf(sender.post(`/transactions/${cancelled.id}/cancel`))).failureCode).toBe(
        'cancelled',
      );
      await Promise.all([age(young, 59), age(held, 61)]);
      await age(expired, 61);

      await eventually(async () => expect((await office.transaction(expired)).failureCode).toBe('expired'));
      expect([(await office.transaction(young)).status, (await office.transaction(held)).status]).toEqual([
        'Pending',
        'InReview',
      ]);
      // A deposit would wait for a verdict too.
      await office.adjust(sender, '1000', {}, first).expect(201);
      await office.changeRule(ruleId, { isActive: false }).expect(200);
      await product.sql('update transaction.transactions set next_attempt_at = now() where id = $1', [
        young.id,
      ]);
      await eventually(async () => expect(await fundsOf(sender)).toEqual(['101.00', '100.00']));
    });

    it(
      `random sequences of all operations agree with a model (MODEL_SEED=${seed})`,
      async () => {
        await office.rule({
          kind: 'BlockedIp',
          action: 'Review',
          ipAddress: REVIEWED_ADDRESS,
          appliesTo: ['Transfer', 'Withdrawal', 'Exchange'],
        });
        for (const type of ['Transfer', 'Withdrawal']) await office.setFee(type, FEE).expect(200);
        const log = [];
        const unreached = () => MUST_REACH.filter((part) => !log.some((line) => line.includes(part)));

        for (
          let index = 0;
          index < sequences + (unreached().length > 0 ? MOST_EXTRA_SEQUENCES : 0);
          index += 1
        ) {
          const random = new SeededRandom(`${seed}/${topology}/${index}`);
          log.push(
            ...(await new RandomOperations(product, office, random, { USD: 100_000, JPY: 150 }).run(200)),
          );
        }

        await product.officer
          .get('/admin/wallets/reconciliation')
          .expect(200, { balanced: true, problems: [] });
        expect(await runCommand(sandbox, ['verify'])).toContain('The ledger is balanced');
        expect(unreached()).toEqual([]);
        expect(log.filter((line) => /^reopen.* 200/.test(line)).length).toBeGreaterThan(log.length / 50);
      },
      (sequences + MOST_EXTRA_SEQUENCES) * 60_000,
    );
  },
);
