import { Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { Database, RowShape, Unavailable } from '@app/platform';

const AWKWARD = [
  '',
  'NULL',
  'a,b',
  '{x}',
  '"',
  '\\',
  '\\"',
  "'; drop table notes; --",
  ' padded ',
  'a\nb',
  '李 😀',
];

const statement = (sql: string, ...parameters) => ({ sql, parameters });

let sandbox: Sandbox;
let db: Database;
const run = (sql: string, ...parameters) => db.batches.run(statement(sql, ...parameters));
const add = (id: number) => statement('insert into notes values ($1)', id);
const ids = async () => (await run('select id from notes order by id')).map(({ id }) => id);

beforeAll(async () => {
  sandbox = await Sandbox.create(TOPOLOGIES.monolith);
  const source = {
    connectionString: () => sandbox.addresses.databaseUrl,
    reloadSecrets: async () => undefined,
  };
  // One connection, so that each test meets whatever the last statement left on it.
  db = new Database('test', source, { requests: 1, batches: 1 });
  await run('create table notes (id integer check (id > 0), unique (id) deferrable initially deferred)');
});
beforeEach(() => run('delete from notes'));
afterAll(async () => {
  await db?.destroy();
  await sandbox?.stop();
});

describe('the statements of a batch', () => {
  it('keep text as it is, in a list and in rows', async () => {
    const rows = AWKWARD.map((text) => ({ text }));
    const shape = new RowShape<{ text: string }>({ text: 'text' });
    expect(await run('select unnest($1::text[]) as text', AWKWARD)).toEqual(rows);
    expect(await run('select unnest($1::text[]) as text', [])).toEqual([]);
    expect(await run(shape.select, ...shape.parameters(rows))).toEqual(rows);
  });

  it('keep large numbers, times, objects and nulls as they are', async () => {
    const shape = new RowShape({ text: 'text', amount: 'numeric', at: 'timestamptz', json: 'jsonb' });
    const rows = [
      { text: 'null', amount: -(10n ** 30n) - 1n, at: new Date(1_700_000_000_123), json: { texts: AWKWARD } },
      { text: null, amount: null, at: null, json: null },
    ];
    expect(await run(shape.select, ...shape.parameters(rows))).toEqual(rows);
    expect(await run(shape.select, ...shape.parameters([]))).toEqual([]);
  });

  it('update each row with the values that were sent for its key', async () => {
    await run('create table tags as select id, 0 as uses, text(id) as name from generate_series(1, 3) as id');
    const shape = new RowShape({ id: 'integer', uses: 'integer', name: 'text' });
    const { isSent, sentRow } = shape.byKey('id');
    const [third, unknown, first] = [
      { id: 3, uses: 30, name: null },
      { id: 9, uses: 90, name: 'nine' },
      { id: 1, uses: 10, name: 'one' },
    ];
    await run(
      `update tags set (uses, name) = ${sentRow} where ${isSent}`,
      ...shape.parameters([third, unknown, first]),
    );
    expect(await run('select * from tags order by id')).toEqual([
      first,
      { id: 2, uses: 0, name: '2' },
      third,
    ]);
  });

  it('give each read its own typed rows, when first prepared and afterwards', async () => {
    for (const amount of [9007199254740993n, -1n]) {
      const rows = await db.batches.readThenWrite(
        [
          statement('select $1::numeric as amount, null as nothing', String(amount)),
          statement('select id from notes where false'),
          statement(`select '{"a":1}'::jsonb as json, true as flag`),
        ],
        (...result) => ({ writes: [statement('select')], result }),
      );
      expect(rows).toEqual([[{ amount, nothing: null }], [], [{ json: { a: 1 }, flag: true }]]);
    }
  });

  it('work after a first run that failed, whether in parsing or later', async () => {
    await expect(run('select * from later')).rejects.toThrow('does not exist');
    await run('create table later as select 1 as one');
    expect(await run('select * from later')).toEqual([{ one: 1 }]);

    await expect(run('select 6 / $1::int as share', 0)).rejects.toThrow('division by zero');
    expect(await run('select 6 / $1::int as share', 2)).toEqual([{ share: 3 }]);
  });

  it('fail, and no more, on a value that cannot be read', async () => {
    await expect(run('select 1.5 as share')).rejects.toMatchObject({ cause: expect.stringContaining('1.5') });
    expect(await ids()).toEqual([]);
  });

  it('fail on a value that cannot be written, which is no outage and keeps the connection', async () => {
    const before = await run('select pg_backend_pid()');
    const unwritable = statement('select $1::timestamptz[]', [new Date(NaN)]);
    await expect(db.batches.run(unwritable)).rejects.toThrow('Invalid time value');
    const work = db.batches.readThenWrite([add(1)], () => ({ writes: [add(2), unwritable], result: 0 }));
    await expect(work).rejects.toThrow('Invalid time value');
    expect(await ids()).toEqual([]);
    expect(await run('select pg_backend_pid()')).toEqual(before);
  });

  it('fail if their commit does', async () => {
    await expect(run('insert into notes values (1), (1) returning id')).rejects.toThrow('duplicate key');
    expect(await ids()).toEqual([]);
  });

  it.each([
    ['a read', [add(1), add(0)], () => add(2), 'check constraint'],
    ['the decision', [add(1)], () => JSON.parse('?'), 'JSON'],
    ['a second write', [add(1)], () => add(0), 'check constraint'],
    ['the commit', [add(1)], () => add(1), 'duplicate key'],
  ])('leave nothing, and no open transaction, when %s fails', async (_, reads, write, message) => {
    await expect(
      db.batches.readThenWrite(reads, () => ({ writes: [add(4), write()], result: 0 })),
    ).rejects.toThrow(message);
    await db.batches.readThenWrite([], () => ({ writes: [add(3)], result: 0 }));
    expect(await ids()).toEqual([3]);
  });

  it('are prepared anew after a migration has changed the type of a column', async () => {
    await run('create table widened as select 1 as one');
    await run('select one from widened');
    await run('alter table widened alter one type bigint');

    await expect(run('select one from widened')).rejects.toThrow(Unavailable);
    expect(await run('select one from widened')).toEqual([{ one: 1n }]);
  });

  it('are kept prepared only up to a bound, and work beyond it', async () => {
    for (const n of [...Array(110).keys(), 109]) expect(await run(`select ${n} as n`)).toEqual([{ n }]);
    expect(await run('select count(*) from pg_prepared_statements')).toEqual([{ count: 100n }]);
  });

  it('report a server that does not answer as an outage, and use that connection no more', async () => {
    const [{ pid }] = await run(
      "select pg_backend_pid() as pid, set_config('statement_timeout', '0', false)",
    );
    await expect(run('select pg_sleep(20)')).rejects.toBeInstanceOf(Unavailable);
    expect(await run('select pg_backend_pid() <> $1 as "isAnother"', pid)).toEqual([{ isAnother: true }]);
  });

  it('report a lost connection as an outage, and are prepared again on the next', async () => {
    await run(add(1).sql, 1);
    const reads = [add(2), statement('select pg_terminate_backend(pg_backend_pid())')];
    await expect(db.batches.readThenWrite(reads, () => ({ writes: [add(3)], result: 0 }))).rejects.toThrow(
      Unavailable,
    );
    await run(add(4).sql, 4);
    expect(await ids()).toEqual([1, 4]);
  });
});

describe('prepared reads that arrive together', () => {
  const quotient = (divisor: number) =>
    statement('select 60 / $1::integer as value, now()::text as trip', divisor);

  it('share round trips, and each get their own rows', async () => {
    const divisors = [1, 2, 3, 4, 5, 6, 10, 12, 15, 20];
    const answers = await Promise.all(
      divisors.map((each) => db.readPrepared(quotient(each), quotient(-each))),
    );
    expect(answers.map((lists) => lists.map(([{ value }]) => value))).toEqual(
      divisors.map((each) => [60 / each, -60 / each]),
    );
    expect(new Set(answers.flat(2).map(({ trip }) => trip)).size).toBe(2);
  });

  it('are not failed by the one among them that fails', async () => {
    const answers = await Promise.allSettled([2, 0, 3].map((each) => db.readPrepared(quotient(each))));
    expect(answers).toMatchObject([
      { value: [[{ value: 30 }]] },
      { reason: { message: 'division by zero' } },
      { value: [[{ value: 20 }]] },
    ]);
  });
});
