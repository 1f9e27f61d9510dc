import pg from 'pg';
import { freePort, Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { eventually, Product, times } from '../harness';

let sandbox: Sandbox;
beforeAll(async () => {
  sandbox = await Sandbox.create(TOPOLOGIES.monolith);
});
afterAll(() => sandbox.stop());

it('replicas that start together on an empty database all serve, and migrate it once', async () => {
  const product = new Product(sandbox.addresses);
  const ports = new Set<number>();
  while (ports.size < 3) ports.add(await freePort());
  // An uncommitted schema of the same name holds the first replica back until all three are migrating.
  const gate = new pg.Client(sandbox.addresses.databaseUrl);
  await gate.connect();
  await gate.query('begin; create schema wallet');
  const replicas = times(3, (n) => sandbox.run(['wallet'], { Wallet__Port: String([...ports][n]) }));
  const blocked =
    "select 1 from pg_stat_activity where wait_event_type = 'Lock' or query like 'select where pg_try%'";
  const allMigrating = eventually(async () => expect(await product.sql(blocked)).toHaveLength(3), 90_000);

  await Promise.all([replicas, allMigrating.finally(() => gate.end())]);

  const applied = await product.sql('select name from wallet.migrations  order by name');
  expect(applied).toContainEqual({ name: '0001-ledger' });
  await eventually(() => expect(product.logs().filter(({ msg }) => /^Started/.test(msg))).toHaveLength(3));
  const lists = product.logs().flatMap(({ msg }) => /^Migrated wallet: (.*)/.exec(msg)?.[1] ?? []);
  expect(lists.map((list) => list.split(', ').sort())).toEqual([applied.map(({ name }) => name)]);
});
