import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { v7 } from 'uuid';
import { eventually } from '../../harness';
import { answerOf, backOffice, bodyOf, pairOf } from '../../harness/back-office';
import { realGateway } from '../gateway/real.gateway';

const running = realGateway('monolith');
const office = backOffice(() => running.product);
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

describe('the daily totals behind the summary', () => {
  const sql = (text: string, values?: unknown[]) => running.product.sql(text, values);

  const clients: pg.Client[] = [];
  afterEach(() => Promise.all(clients.splice(0).map((client) => client.end())));

  /** A database transaction that stays open until the test commits it. */
  async function begin() {
    const client = new pg.Client(running.product.addresses.databaseUrl);
    clients.push(client);
    await client.connect();
    await client.query('begin');
    return client;
  }

  /** Transfers of 1, 2, 3 and so on, `$3` apart, of which every seventh has failed and every hundredth is in review. */
  const INSERT = `
    insert into transaction.transactions
      (id, created_at, amount_minor, fee_minor, currency, caller_id, type, status, next_attempt_at)
    select (lpad(to_hex((extract(epoch from at) * 1000)::bigint), 12, '0') || '7' || right(md5(random()::text), 19))::uuid,
      at, n, 1, 'JPY', 'nobody', 'Transfer',
      case when n % 7 = 0 then 'Failed' when n % 100 = 0 then 'InReview' else 'Completed' end, null
    from generate_series(1, $2) as n, lateral (select $1::timestamptz + (n - 1) * $3::interval as at) as made`;

  /** What the summary must say, from the transactions alone. */
  const plainLinesOf = async ({ from, to }) =>
    (
      await sql(
        `select concat_ws(' ', (created_at at time zone 'UTC')::date, type, status, count(*), sum(amount_minor),
           coalesce(sum(fee_minor) filter (where status <> 'Failed'), 0)) as line
         from transaction.transactions where currency = 'JPY' and created_at between $1 and $2
         group by (created_at at time zone 'UTC')::date, type, status order by 1`,
        [from, to],
      )
    ).map(({ line }) => line);

  const expectExact = async (period: { from: string; to: string }) =>
    expect(await linesOf({ currency: 'JPY', ...period })).toEqual(await plainLinesOf(period));

  /** It checks again and again while the worker is at it, until all but what is `Pending` is in the totals. */
  async function untilSummed(check = async () => {}) {
    let checked: Promise<void>;
    await eventually(async () => {
      const [{ isSummed }] = await sql(`
        select (select coalesce(sum(count), 0) from transaction.daily_totals)
          = (select count(*) from transaction.transactions where status <> 'Pending') as "isSummed"`);
      // A check that fails gets no second try.
      const [{ status }] = await Promise.allSettled([(checked = check())]);
      if (status === 'fulfilled') expect(isSummed).toBe(true);
    });
    await checked;
  }

  it('are exact for any period: while they are made, with latecomers, and when old transactions end', async () => {
    const periods = [
      { from: '2022-03-01T00:00:00.000Z', to: '2022-03-31T23:59:59.999Z' },
      { from: '2022-03-02T00:00:00.000Z', to: '2022-03-02T23:59:59.999Z' },
      { from: '2022-03-01T00:00:00.001Z', to: '2022-03-03T23:59:59.998Z' },
      { from: '2022-03-02T06:00:00.000Z', to: '2022-03-02T18:00:00.000Z' },
    ];
    const check = async () => {
      for (const period of periods) await expectExact(period);
    };
    await stored(new Date(Date.now() - 10_000).toISOString(), 1n, 'JPY');
    await untilSummed();

    await sql(INSERT, ['2022-03-01T00:00Z', 12_000, '30 seconds']);
    await untilSummed(check);

    // The way to make them again that the manual gives.
    await sql('update transaction.summing set summed_before_ms = 0; delete from transaction.daily_totals');
    await untilSummed(check);

    await sql("update transaction.transactions set status = 'Completed' where status = 'InReview'");
    await untilSummed(check);
    expect(await sql('select from transaction.uncounted')).toEqual([]);
  });

  it('stay exact while a long queue is worked, with the worker counting what comes to rest', async () => {
    const period = { from: '2022-04-01T00:00:00.000Z', to: '2022-04-30T23:59:59.999Z' };
    const move = (from: string, to: string, count: number) =>
      sql(
        `update transaction.transactions set status = $2 where id in (
           select id from transaction.transactions where status = $1 and created_at between $4 and $5 order by random() limit $3
         )`,
        [from, to, count, period.from, period.to],
      );
    await sql(INSERT, [period.from, 12_000, '30 seconds']);
    await untilSummed();

    await move('InReview', 'Processing', 60);
    await expectExact(period);
    await untilSummed(() => expectExact(period));
    await move('Processing', 'Failed', 20);
    await move('Processing', 'Completed', 40);
    await move('InReview', 'Failed', 1_000);

    await untilSummed(() => expectExact(period));
    expect((await linesOf({ currency: 'JPY', ...period })).join()).not.toMatch(/InReview|Processing/);
  });

  it('do not count a transaction as waiting while its move is being committed', async () => {
    const period = { from: '2022-06-01T00:00:00.000Z', to: '2022-06-01T23:59:59.999Z' };
    const [turn, mover] = [await begin(), await begin()];

    // The worker gets no turn until the move has begun.
    await turn.query('select from transaction.summing for update');
    await sql(INSERT, [period.from, 100, '1 second']);
    await mover.query("update transaction.transactions set status = 'Completed' where status = 'InReview'");
    await turn.query('commit');
    await eventually(async () => expect(await sql('select from transaction.uncounted')).toHaveLength(1));
    await mover.query('commit');

    await untilSummed(() => expectExact(period));
  });

  it('let two batches move transactions out of the same two totals, in opposite orders', async () => {
    const period = { from: '2022-07-01T00:00:00.000Z', to: '2022-07-02T23:59:59.999Z' };
    await sql(INSERT, [period.from, 400, '7 minutes']);
    await untilSummed();
    const [first, second, third, fourth] = await sql(
      "select id from transaction.transactions where status = 'InReview' and created_at between $1 and $2 order by id",
      [period.from, period.to],
    );
    const move = async (...rows: { id: string }[]) => {
      const batch = await begin();
      for (const { id } of rows) {
        await batch.query("update transaction.transactions set status = 'Failed' where id = $1", [id]);
        await batch.query('select pg_sleep(0.2)');
      }
      await batch.query('commit');
    };

    await Promise.all([move(first, third), move(fourth, second)]);

    await untilSummed(() => expectExact(period));
  });

  it('wait for a transaction whose commit is slow', async () => {
    const start = new Date();
    const slow = await begin();
    await slow.query(INSERT, [start, 1, '0']);
    await stored(start.toISOString(), 10n, 'JPY');
    await eventually(async () =>
      expect(await sql('select from transaction.summing where closed_before_ms > $1', [+start])).toHaveLength(
        1,
      ),
    );
    // The worker counts a latecomer in the same step in which it would sum, so that step has then been taken.
    await stored('2022-05-01T00:00Z', 1n, 'JPY');
    await eventually(async () => expect(await sql('select from transaction.uncounted')).toEqual([]));
    await slow.query('commit');

    const from = new Date(start.toISOString().slice(0, 10)).toISOString();
    await untilSummed(() => expectExact({ from, to: new Date().toISOString() }));
  });

  it('follow a review that is decided after its day was summed', async () => {
    const [sender, receiver] = await pairOf(running.product);
    const held = await office.inReview(sender, receiver, '1');
    const countOf = async (status: string) =>
      (await bodyOf(summary({ currency: 'USD' }))).items
        .filter((line) => line.type === 'Transfer' && line.status === status)
        .reduce((sum, { count }) => sum + count, 0);
    await untilSummed();
    const [inReview, completed] = [await countOf('InReview'), await countOf('Completed')];

    await office.act('approve', held).expect(200);

    expect(inReview).toBe(1);
    await untilSummed(async () =>
      expect([await countOf('InReview'), await countOf('Completed')]).toEqual([0, completed + 1]),
    );
  });
});
