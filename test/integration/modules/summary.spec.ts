import { randomUUID } from 'node:crypto';
import { v7 } from 'uuid';
import { answerOf, bodyOf, pairOf } from '../../harness/back-office';
import { realGateway } from '../gateway/real.gateway';

const running = realGateway('monolith');
const summary = (query: object) => running.product.support.get('/admin/transactions/summary').query(query);
const linesOf = async (query: object) =>
  (await bodyOf(summary(query))).items.map((line) => Object.values(line).join(' '));

/** A finished transfer of the past, which no request could make. */
function stored(time: string, amountMinor: bigint, currency: string) {
  return running.product.sql(
    `insert into transaction.transactions
       (id, created_at, amount_minor, currency, caller_id, type, status, next_attempt_at)
     values ($1, $2, $3, $4, $5, 'Transfer', 'Completed', null)`,
    [v7({ msecs: Date.parse(time) }), time, amountMinor, currency, randomUUID()],
  );
}

describe('the summary of transactions', () => {
  it('adds up each type and status of one currency, with no fee for what has failed', async () => {
    const { product } = running;
    const [[sender, receiver]] = await Promise.all([pairOf(product, '100'), pairOf(product, '7', 'EUR')]);
    await product.admin
      .put('/admin/transactions/fees/Transfer/USD', { fixed: '0.25', basisPoints: 0 })
      .expect(200);
    for (const amount of ['0.10', '0.20']) await sender.pay(receiver, amount).expect(201);
    await sender.pay(receiver, '500').expect(422);

    const { from, to, items } = await bodyOf(summary({ currency: 'usd' }));

    expect(Math.ceil((Date.parse(to) - Date.parse(from)) / 86_400_000)).toBe(30);
    // Midnight may have passed between two of them.
    const total = (type: string, status: string, name: string) =>
      items
        .filter((line) => line.type === type && line.status === status)
        .reduce((sum, line) => sum + Number(String(line[name]).replace('.', '')), 0);
    const totals = (type: string, status: string) =>
      ['count', 'amount', 'fees'].map((name) => total(type, status, name));
    expect(totals('Deposit', 'Completed')).toEqual([1, 100_00, 0]);
    expect(totals('Transfer', 'Completed')).toEqual([2, 30, 50]);
    expect(totals('Transfer', 'Failed')).toEqual([1, 500_00, 0]);
  });

  it('cuts days at midnight in UTC, and includes both ends of the period', async () => {
    await stored('2020-02-27T23:59:59.999Z', 1n, 'JPY');
    await stored('2020-02-28T00:00:00.000Z', 10n, 'JPY');
    await stored('2020-02-28T23:59:59.999Z', 100n, 'JPY');
    await stored('2020-03-01T00:00:00.000Z', 1000n, 'JPY');
    await stored('2020-03-02T00:00:00.000Z', 10000n, 'JPY');

    expect(await linesOf({ currency: 'JPY', from: '2020-02-28', to: '2020-03-01' })).toEqual([
      '2020-02-28 Transfer Completed 2 110 0',
      '2020-03-01 Transfer Completed 1 1000 0',
    ]);
    expect(
      await linesOf({ currency: 'JPY', from: '2020-02-28T00:00:00.001Z', to: '2020-03-01T02:59:59+03:00' }),
    ).toEqual(['2020-02-28 Transfer Completed 1 100 0']);
    expect(await linesOf({ currency: 'EUR', from: '2020-02-28', to: '2020-03-01' })).toEqual([]);
  });

  it('is exact beyond what a float or a 64-bit integer holds', async () => {
    for (const amountMinor of [2n ** 63n - 1n, 2n ** 63n - 1n, 1n])
      await stored('2021-01-01T12:00Z', amountMinor, 'KWD');

    expect(await linesOf({ currency: 'KWD', to: '2021-01-01' })).toEqual([
      '2021-01-01 Transfer Completed 3 18446744073709551.615 0.000',
    ]);
  });

  it.each([
    [{ currency: 'USD', from: '2020-07-01', to: '2020-09-30' }, '200'],
    [{ currency: 'USD', from: '2020-07-01', to: '2020-10-01' }, '400 from'],
    [{ currency: 'USD', from: '2020-07-01' }, '400 from'],
    [{ currency: 'USD', from: '2020-07-02', to: '2020-07-01' }, '400 from'],
    [{ currency: 'USD', to: '0001-01-01' }, '200'],
    [{ currency: 'USD', to: 'yesterday' }, '400 to'],
    [{ currency: 'USD', type: 'Transfer' }, '400 type'],
    [{}, '400 currency'],
  ])('answers %j with %s', async (query, answer) => {
    expect(await answerOf(summary(query))).toBe(answer);
  });
});
