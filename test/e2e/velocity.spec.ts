import { eventually, sharedProduct, tally, times } from '../harness';
import { answerOf, backOffice, bodyOf, fundsOf, pairOf } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

const DECLINED = '422 fraud_declined';
const HOUR_MS = 3_600_000;

const cap = (fields) => office.rule({ kind: 'Velocity', windowSeconds: 3600, currency: 'USD', ...fields });
const verdict = async ({ customerNumber }, more = {}) =>
  (
    await bodyOf(
      product.support.post('/frauds/checks', { customerNumber, amount: '1', currency: 'USD', ...more }),
    )
  ).verdict;

describe('a Velocity rule', () => {
  it('lets a total reach its cap and not pass it, counting what was sent before the rule', async () => {
    const [sender, receiver] = await pairOf(product);
    await sender.pay(receiver, '4').expect(201);
    await cap({ maxAmount: '10' });

    expect(await answerOf(sender.pay(receiver, '6.01'))).toBe(DECLINED);
    await sender.pay(receiver, '6').expect(201);
    expect(await answerOf(sender.pay(receiver, '0.01'))).toBe(DECLINED);
  });

  it('counts each sender and currency apart, and neither a replay nor a dry run', async () => {
    const [sender, receiver] = await pairOf(product, '100', 'EUR');
    await product.deposit(sender, '100').expect(201);
    await cap({ maxCount: 2 });

    await times(3, () => sender.pay(receiver, '1', { currency: 'EUR' }).expect(201));
    await times(3, () => sender.pay(receiver, '1').set('Idempotency-Key', 'key').expect(201));
    expect(await times(3, () => verdict(sender))).toEqual(Array(3).fill('Approve'));
    await sender.pay(receiver, '1').expect(201);

    expect(await answerOf(sender.pay(receiver, '1'))).toBe(DECLINED);
    await receiver.pay(sender, '1').expect(201);
    await sender.pay(receiver, '1', { currency: 'EUR' }).expect(201);
  });

  it.each([
    [{ maxCount: 7 }, 7],
    [{ maxAmount: '21.99' }, 10],
  ])('of %j lets %i of 50 parallel transfers through, for each sender', async (fields, passed) => {
    const senders = await times(2, () => product.customer({ funds: '100' }));
    const receiver = await product.customer();
    await cap(fields);

    const answers = await Promise.all(senders.map((sender) => times(50, () => sender.pay(receiver, '2'))));

    expect(answers.map(tally)).toEqual(Array(2).fill({ 201: passed, [DECLINED]: 50 - passed }));
    expect(await receiver.balance()).toBe(`${passed * 4}.00`);
  });

  it('counts no failed transfer, and one in review only until it is rejected', async () => {
    const [sender, receiver] = await pairOf(product, '10');
    await cap({ maxCount: 2, maxAmount: '20' });

    for (let tries = 0; tries < 3; tries += 1) {
      expect(await answerOf(sender.pay(receiver, '15'))).toBe('422 insufficient_funds');
      expect(await answerOf(sender.pay(receiver, '21'))).toBe(DECLINED);
    }
    await sender.pay(receiver, '1').expect(201);
    const held = await office.inReview(sender, receiver, '1');
    expect(await answerOf(sender.pay(receiver, '1'))).toBe(DECLINED);
    await office.act('reject', held).expect(200);

    await sender.pay(receiver, '1').expect(201);
    expect(await answerOf(sender.pay(receiver, '1'))).toBe(DECLINED);
  });

  it('keeps its totals exact for a sender who is refused again and again', async () => {
    const [sender, receiver] = await pairOf(product);
    const rule = await cap({ maxAmount: '100000' });
    const held = await office.inReview(sender, receiver, '7');
    for (let round = 0; round < 4; round += 1) {
      const answers = await times(16, (index) => sender.pay(receiver, index === 8 ? '2' : '500'));
      expect(tally(answers)).toEqual({ 201: 1, '422 insufficient_funds': 15 });
    }
    await office.act('reject', held).expect(200);

    await office.changeRule(rule.id, { maxAmount: '11', maxCount: 5 }).expect(200);

    expect(await answerOf(sender.pay(receiver, '3.01'))).toBe(DECLINED);
    await sender.pay(receiver, '2').expect(201);
    expect(await answerOf(sender.pay(receiver, '0.01'))).toBe(DECLINED);
  });

  it('holds what passes a reviewing cap, up to a declining one', async () => {
    const [sender, receiver] = await pairOf(product);
    await cap({ maxCount: 3, action: 'Review' });
    await cap({ maxCount: 5, windowSeconds: 7200 });

    expect(tally(await times(10, () => sender.pay(receiver, '1')))).toEqual({
      201: 3,
      202: 2,
      [DECLINED]: 5,
    });

    expect(await fundsOf(sender)).toEqual(['97.00', '95.00']);
  });

  it('forgets a transfer, and a failure, when it leaves the window', async () => {
    const [sender, receiver] = await pairOf(product);
    await sender.pay(receiver, '101').expect(422);
    const { createdAt, completedAt } = await bodyOf(sender.pay(receiver, '1'), 201);
    const rule = await cap({ maxCount: 1 });
    const at = (time, laterMs) => ({ at: new Date(Date.parse(time) + laterMs).toISOString() });

    expect(await verdict(sender, at(createdAt, -1))).toBe('Approve');
    expect(await verdict(sender, at(createdAt, HOUR_MS - 1))).toBe('Decline');
    expect(await verdict(sender, at(completedAt, HOUR_MS))).toBe('Approve');

    await office.changeRule(rule.id, { windowSeconds: 1 }).expect(200);
    const next = await eventually(() => bodyOf(sender.pay(receiver, '1'), 201));
    expect(await verdict(sender, at(next.completedAt, 1000))).toBe('Approve');
    await office.changeRule(rule.id, { windowSeconds: 3600, maxCount: 2 }).expect(200);
    expect(await verdict(sender)).toBe('Decline');
  });
});
