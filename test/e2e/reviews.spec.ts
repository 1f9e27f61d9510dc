import { randomUUID } from 'node:crypto';
import { sharedProduct } from '../harness';
import {
  A_TIME,
  answerOf,
  backOffice,
  bodyOf,
  entriesOf,
  fundsOf,
  pairOf,
  REASON,
} from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

describe('a transfer in review', () => {
  it('holds money that cannot be sent, held again, withdrawn or taken by a reversal', async () => {
    const [sender, receiver] = await pairOf(product);
    const [deposit] = await sender.all('/transactions');

    const held = await office.inReview(sender, receiver, '60');

    expect([await fundsOf(sender), await fundsOf(receiver)]).toEqual([
      ['100.00', '40.00'],
      ['0.00', '0.00'],
    ]);
    expect(await entriesOf(sender)).toHaveLength(1);
    for (const attempt of [
      sender.pay(receiver, '40.01'),
      office.withdraw(sender, '40.01'),
      office.act('reverse', deposit),
    ])
      expect(await answerOf(attempt)).toBe('422 insufficient_funds');
    await expect(office.inReview(sender, receiver, '40.01')).rejects.toThrow('insufficient_funds');
    await office.withdraw(sender, '40').expect(201);
    await office.act('approve', held).expect(200);
    expect([await fundsOf(sender), await fundsOf(receiver)]).toEqual([
      ['0.00', '0.00'],
      ['60.00', '60.00'],
    ]);
  });

  it.each([
    [
      'approve',
      'reject',
      { decision: 'Approved', status: 'Completed', completedAt: A_TIME },
      ['40.00', '60.00'],
    ],
    [
      'reject',
      'approve',
      { decision: 'Rejected', status: 'Failed', failureCode: 'fraud_declined' },
      ['100.00', '0.00'],
    ],
  ] as const)(
    'ends when officers %s it, once, and they cannot then %s it',
    async (action, contrary, end, [left, received]) => {
      const [sender, receiver] = await pairOf(product);
      const held = await office.inReview(sender, receiver, '60');
      const { ruleId } = await office.transaction(held);

      const decided = await bodyOf(office.act(action, held));

      expect(decided).toMatchObject({ ...end, ...REASON, ruleId, decidedAt: A_TIME });
      await office.act(action, held, product.admin).expect(200, decided);
      expect(await answerOf(office.act(contrary, held))).toBe('409 already_decided');
      expect([await fundsOf(sender), await fundsOf(receiver)]).toEqual([
        [left, left],
        [received, received],
      ]);
    },
  );

  it.each([
    [0, 'wallet_frozen'],
    [1, 'receiver_unavailable'],
  ])('fails and gives the money back if side %i was frozen before the approval', async (side, code) => {
    const pair = await pairOf(product);
    const held = await office.inReview(...pair, '60');
    await bodyOf(office.setWallet('freeze', pair[side]));

    expect(await answerOf(office.act('approve', held))).toBe(`422 ${code}`);

    expect(await Promise.all(pair.map(fundsOf))).toEqual([
      ['100.00', '100.00'],
      ['0.00', '0.00'],
    ]);
  });

  it('is the only kind that can be decided', async () => {
    const deposit = await bodyOf(product.deposit(await product.customer(), '1'), 201);

    for (const action of ['approve', 'reject'] as const) {
      expect(await answerOf(office.act(action, deposit))).toBe('409 not_in_review');
      expect(await answerOf(office.act(action, { id: randomUUID() }))).toBe('404 not_found');
    }
  });
});

describe('a reversal', () => {
  it('is a new transaction that adds entries and removes none, once', async () => {
    const [sender, receiver] = await pairOf(product);
    const original = await bodyOf(sender.pay(receiver, '30'), 201);
    const before = [await entriesOf(sender), await entriesOf(receiver)];

    const { body, headers } = await office.act('reverse', original).expect(201);

    expect(body).toMatchObject({
      type: 'Reversal',
      status: 'Completed',
      originalTransactionId: original.id,
      senderCustomerNumber: receiver.customerNumber,
      receiverCustomerNumber: sender.customerNumber,
      amount: '30.00',
      ...REASON,
    });
    expect(headers.location).toBe(`/api/v1/admin/transactions/${body.id}`);
    expect(await answerOf(office.act('reverse', original))).toBe('409 already_reversed');
    expect([await entriesOf(sender), await entriesOf(receiver)]).toMatchObject([
      [{ transactionId: body.id, amount: '30.00', balanceAfter: '100.00' }, ...before[0]],
      [{ transactionId: body.id, amount: '-30.00', balanceAfter: '0.00' }, ...before[1]],
    ]);
    await sender.get(`/transactions/${original.id}`).expect(200, { ...original, reversedAmount: '30.00' });
  });

  it('is refused while the money is spent, and works once it is back', async () => {
    const [sender, receiver] = await pairOf(product);
    const original = await bodyOf(sender.pay(receiver, '30'), 201);
    const spent = await bodyOf(office.withdraw(receiver, '0.01'), 201);

    expect(await answerOf(office.act('reverse', original))).toBe('422 insufficient_funds');
    expect([await sender.balance(), await receiver.balance()]).toEqual(['70.00', '29.99']);
    await office.act('reverse', spent).expect(201);
    await office.act('reverse', original).expect(201);

    expect([await sender.balance(), await receiver.balance()]).toEqual(['100.00', '0.00']);
  });

  it('undoes only what completed, and no other reversal', async () => {
    const [sender, receiver] = await pairOf(product);
    const failed = { id: (await bodyOf(sender.pay(receiver, '101'), 422)).transactionId };
    const held = await office.inReview(sender, receiver, '1');
    const reversal = await bodyOf(office.act('reverse', await bodyOf(sender.pay(receiver, '1'), 201)), 201);

    for (const each of [failed, held, reversal])
      expect(await answerOf(office.act('reverse', each))).toBe('409 not_reversible');
    expect(await answerOf(office.act('reverse', { id: randomUUID() }))).toBe('404 not_found');
  });
});
