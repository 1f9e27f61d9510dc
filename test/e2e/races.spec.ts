import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { sharedProduct, tally, times } from '../harness';
import { answerOf, backOffice, bodyOf, entriesOf, fundsOf, pairOf, REASON } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

const ROUNDS = 8;

describe('a race has one winner, and the loser moves nothing:', () => {
  it('an approval against a rejection', async () => {
    const [sender, receiver] = await pairOf(product);
    let approved = 0;

    for (let round = 0; round < ROUNDS; round += 1) {
      const held = await office.inReview(sender, receiver, '1');
      const actions = round % 2 ? (['approve', 'reject'] as const) : (['reject', 'approve'] as const);
      const answers = await Promise.all([
        office.act(actions[0], held),
        office.act(actions[1], held, product.admin),
      ]);

      expect(tally(answers)).toEqual({ 200: 1, '409 already_decided': 1 });
      const winner = actions[answers.findIndex(({ status }) => status === 200)];
      expect((await office.transaction(held)).status).toBe(winner === 'approve' ? 'Completed' : 'Failed');
      if (winner === 'approve') approved += 1;
    }

    expect(await fundsOf(sender)).toEqual(Array(2).fill(`${100 - approved}.00`));
    expect(await receiver.balance()).toBe(`${approved}.00`);
  });

  it('approvals of one transfer', async () => {
    const [sender, receiver] = await pairOf(product);
    const [held] = [
      await office.inReview(sender, receiver, '10'),
      await office.inReview(sender, receiver, '10'),
    ];

    const answers = await times(10, (index) =>
      office.act('approve', held, index % 2 ? product.admin : product.officer),
    );

    expect(tally(answers)).toEqual({ 200: 10 });
    expect(await office.trail('transactions', held.id)).toHaveLength(1);
    expect(await fundsOf(sender)).toEqual(['90.00', '80.00']);
    expect(await entriesOf(receiver)).toMatchObject([{ amount: '10.00' }]);
  });

  it('reversals of one transfer', async () => {
    const [sender, receiver] = await times(2, () => product.customer({ funds: '100' }));
    const original = await bodyOf(sender.pay(receiver, '10'), 201);

    const answers = await times(10, (index) =>
      office.act('reverse', original, index % 2 ? product.admin : product.officer),
    );

    expect(tally(answers)).toEqual({ 201: 1, '409 already_reversed': 9 });
    expect([await sender.balance(), await receiver.balance()]).toEqual(['100.00', '100.00']);
  });

  it.each(['wallet', 'customer'])('closing a %s against an incoming transfer', async (what) => {
    const sender = await product.customer({ funds: '100' });
    let paid = 0;

    for (let round = 0; round < ROUNDS; round += 1) {
      const receiver = await product.customer();
      const { id } = await receiver.wallet();
      const path = what === 'wallet' ? `/admin/wallets/${id}/close` : `/admin/customers/${receiver.id}/close`;
      // A transfer has further to go, so the closing starts later each round, to meet it at each step.
      const closing = sleep(round * round).then(() => product.admin.post(path, REASON));
      const answers = await Promise.all([sender.pay(receiver, '1'), closing].map(answerOf));

      const { status, balance } = await bodyOf(product.support.get(`/admin/wallets/${id}`));
      expect([
        ['201', '409 balance_not_zero', 'Active', '1.00'],
        ['422 receiver_unavailable', '200', 'Closed', '0.00'],
      ]).toContainEqual([...answers, status, balance]);
      if (status === 'Active') paid += 1;
    }

    expect(await sender.balance()).toBe(`${100 - paid}.00`);
  });

  it('one deposit reference from an officer and a payment adapter', async () => {
    const [customer, adapter] = await Promise.all([product.customer(), product.service('payments-client')]);
    const payment = {
      customerNumber: customer.customerNumber,
      amount: '5',
      currency: 'USD',
      reference: randomUUID(),
    };

    const report = async () => {
      const answer = await adapter.post('/internal/transactions/deposits', payment);
      return answer.body.code === 'reference_pending' ? report() : answer;
    };

    const answers = await times(20, (index) =>
      index % 2 ? report() : product.deposit(customer, '5', payment),
    );

    expect(tally(answers)).toEqual({ 201: 20 });
    expect(answers.filter(({ headers }) => !headers['idempotent-replayed'])).toHaveLength(1);
    expect(await entriesOf(customer)).toMatchObject([
      { transactionId: answers[0].body.id, balanceAfter: '5.00' },
    ]);
  });

  it('withdrawals, transfers and holds for the same money', async () => {
    const [sender, receiver] = await pairOf(product, '10');
    await office.rule({ kind: 'BlockedIp', action: 'Review', ipAddress: '198.51.100.9' });
    const takers = [
      () => office.withdraw(sender, '1'),
      () => sender.pay(receiver, '1'),
      () => sender.pay(receiver, '1').set('X-Forwarded-For', '198.51.100.9'),
    ];

    const counts = tally(await times(30, (index) => takers[index % 3]()));

    expect(counts['422 insufficient_funds']).toBe(20);
    expect(await fundsOf(sender)).toEqual([`${counts[202] ?? 0}.00`, '0.00']);
  });
});
