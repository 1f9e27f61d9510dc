import pg from 'pg';
import { eventually, tally, times } from '../harness';
import { pairOf } from '../harness/back-office';
import { startPgBouncer } from '../harness/debian.servers';
import { Tenant } from './tenant';

const tenant = new Tenant();

const DROPS_PARAMETERS =
  'ignore_startup_parameters = options,statement_timeout,idle_in_transaction_session_timeout';

async function pooled(...settings: string[]) {
  const database = await tenant.postgres.newDatabase();
  const pooler = tenant.during(await startPgBouncer(tenant.postgres, database.name, ...settings));
  return { ...database, url: pooler.url, pooler };
}

describe('PgBouncer in session mode', () => {
  it.each([[[]], [[DROPS_PARAMETERS]]])(
    'with %j moves money, and keeps the limit on a statement',
    async (settings) => {
      const database = await pooled(...settings);
      const { product, readiness, output } = await tenant.start(database);
      const [sender, receiver] = await pairOf(product);

      expect(tally(await times(40, () => sender.pay(receiver, '1')))).toEqual({ 201: 40 });
      expect(await readiness()).toBe(200);

      const holder = new pg.Client(database.superuserUrl);
      tenant.during({ stop: () => holder.end() });
      await holder.connect();
      await holder.query('begin; lock table wallet.wallets');
      await sender.get('/wallets').expect(503);
      await eventually(
        () => expect(output()).toContain('canceling statement due to statement timeout'),
        5_000,
      );
    },
  );
});

describe('PgBouncer that shares sessions', () => {
  it.each([
    [['pool_mode = transaction']],
    [['pool_mode = transaction', 'server_round_robin = 1', 'min_pool_size = 5']],
    [['pool_mode = transaction', 'server_reset_query_always = 1']],
    [['pool_mode = statement']],
  ])('with %j is refused at start, in one line', async (settings) => {
    const { url } = await pooled(DROPS_PARAMETERS, ...settings);
    expect(await tenant.refusal(url)).toEqual([expect.stringMatching(/pooler.*session/)]);
  });

  it('from some moment on makes a running process not ready, and no money goes astray', async () => {
    const database = await pooled(DROPS_PARAMETERS);
    const { product, readiness, output } = await tenant.start(database);
    const [sender, receiver] = await pairOf(product);
    const payAll = () => times(20, (key) => sender.pay(receiver, '1').set('Idempotency-Key', `${key}`));

    database.pooler.reconfigure(DROPS_PARAMETERS, 'pool_mode = transaction');

    await eventually(async () => {
      expect((await payAll()).filter(({ status }) => status === 500)).toEqual([]);
      expect([await readiness(), output()]).toEqual([
        503,
        expect.stringContaining('set the pooler to session mode'),
      ]);
    });
    database.pooler.reconfigure(DROPS_PARAMETERS);
    await eventually(async () => expect(tally(await payAll())).toEqual({ 201: 20 }));
    expect([await sender.balance(), await receiver.balance()]).toEqual(['80.00', '20.00']);
  });
});
