import { eventually } from '../../harness';
import { answerOf, bodyOf, pairOf } from '../../harness/back-office';
import { realGateway } from '../gateway/real.gateway';

const running = realGateway('monolith');
const sql = (text: string, values?: unknown[]) => running.product.sql(text, values);
const summary = (query: object) => running.product.support.get('/admin/transactions/summary').query(query);
const linesOf = async (query: object) =>
  (await bodyOf(summary(query))).items.map((line) => Object.values(line).join(' '));

/** The manual's way to have the totals made again. */
const SUM_AGAIN = 'update transaction.summing set summed_before_ms = 0; delete from transaction.daily_totals';
const idAt = (time: string) =>
  `(lpad(to_hex((extract(epoch from ${time}) * 1000)::bigint), 12, '0') || '7' || right(md5(random()::text), 19))::uuid`;

/** A finished transfer of the past, which no request could make. */
function stored(time: string, amountMinor: bigint, currency: string) {
  return sql(`
    insert into transaction.transactions
      (id, created_at, completed_at, amount_minor, currency, caller_id, type, status, next_attempt_at)
    values (${idAt(`timestamptz '${time}'`)}, '${time}', '${time}', ${amountMinor}, '${currency}', 'nobody', 'Transfer', 'Completed', null);
    ${SUM_AGAIN}`);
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

  it('counts what is still pending once, also after it has failed', async () => {
    const day = { currency: 'CHF', from: '2021-05-05', to: '2021-05-05' };
    await sql(`
      insert into transaction.transactions (id, created_at, amount_minor, fee_minor, currency, caller_id, type, next_attempt_at)
      select ${idAt('at')}, at, 700, 5, 'CHF', 'nobody', 'Transfer', now() + interval '1 day'
      from (values (timestamptz '2021-05-05T23:59:59.999Z')) as made (at)`);
    const whilePending = await linesOf(day);
    await sql(
      "update transaction.transactions set status = 'Failed', next_attempt_at = null where currency = 'CHF' and caller_id = 'nobody'",
    );

    expect(whilePending).toEqual(['2021-05-05 Transfer Pending 1 7.00 0.05']);
    expect(await linesOf(day)).toEqual(['2021-05-05 Transfer Failed 1 7.00 0.00']);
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

describe('the daily totals behind the summary', () => {
  /** Every seventh has failed, two in a hundred wait, and every third of the rest took up to two days. */
  const TRANSFERS = `
    insert into transaction.transactions
      (id, created_at, completed_at, amount_minor, fee_minor, currency, caller_id, type, status, next_attempt_at)
    select ${idAt('at')}, at, case when status = 'Completed' then at + (n % 3 / 2) * n * interval '15 seconds' end,
      n, 1, 'JPY', 'nobody', 'Transfer', status, null
    from generate_series(1, 12000) as n, lateral (
      select timestamptz '2022-03-01T00:00Z' + (n - 1) * interval '30 seconds' as at,
        case when n % 7 = 0 then 'Failed' when n % 100 = 0 then 'InReview'
          when n % 100 = 1 then 'Processing' else 'Completed' end as status
    ) as made`;
  const PERIODS = [
    { from: '2022-03-01T00:00:00.000Z', to: '2022-03-31T23:59:59.999Z' },
    { from: '2022-03-02T00:00:00.000Z', to: '2022-03-02T23:59:59.999Z' },
    { from: '2022-03-01T00:00:00.001Z', to: '2022-03-03T23:59:59.998Z' },
    { from: '2022-03-02T06:00:00.000Z', to: '2022-03-02T18:00:00.000Z' },
  ];

  /** The summary says what the transactions alone do. */
  async function expectExact() {
    for (const { from, to } of PERIODS) {
      const plain = await sql(
        `select concat_ws(' ', (at at time zone 'UTC')::date, type, status, count(*), sum(amount_minor),
           coalesce(sum(fee_minor) filter (where status <> 'Failed'), 0)) as line
         from transaction.transactions, coalesce(completed_at, created_at) as at
         where currency = 'JPY' and at between $1 and $2
         group by (at at time zone 'UTC')::date, type, status order by 1`,
        [from, to],
      );
      expect(await linesOf({ currency: 'JPY', from, to })).toEqual(plain.map(({ line }) => line));
    }
  }

  it('are exact for any period, before, while and after they are made', async () => {
    await sql(`${TRANSFERS}; ${SUM_AGAIN}`);

    // A check that fails gets no second try.
    let checked: Promise<void>;
    await eventually(async () => {
      const summed = await sql('select from transaction.summing where summed_before_ms > $1', [
        Date.parse('2023'),
      ]);
      const [{ status }] = await Promise.allSettled([(checked = expectExact())]);
      if (status === 'fulfilled') expect(summed).toHaveLength(1);
    });

    await checked;
    expect(
      await sql("select from transaction.daily_totals where currency = 'JPY' and day > 19000"),
    ).toHaveLength(7);
  });

  it('are made again for a time to which the clock has been set back', async () => {
    const tomorrow = Math.floor(Date.now() / 86_400_000) + 1;

    await sql(`
      update transaction.summing set summed_before_ms = ${(tomorrow + 1) * 86_400_000};
      insert into transaction.daily_totals values ('TRY', ${tomorrow}, 'Transfer', 1, 1, 0)`);

    await eventually(async () =>
      expect(await sql("select from transaction.daily_totals where currency = 'TRY'")).toEqual([]),
    );
  });
});
