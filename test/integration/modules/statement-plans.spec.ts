import { Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { eventually, Product, TEST_SETTINGS, times } from '../../harness';
import { pairOf } from '../../harness/back-office';

const TRANSFERS = 600;
const AT_ONCE = 50;
/** Reading a whole table, or all refused transfers, again and again would come to over 70 rows a transfer. */
const MOST_ROWS_PER_TRANSFER = 40;
/** So many that a single scan of them, by a worker too, is more than that. */
const OTHER_CUSTOMERS = (MOST_ROWS_PER_TRANSFER + 1) * TRANSFERS;

const MORE_CUSTOMERS = `
  with customers as (
    insert into customer.customers
      (id, customer_number, email, identity_id, first_name, last_name, status, unfinished_since, login_checked_at, created_at)
    select gen_random_uuid(), n, n, n, 'Other', 'Customer', 'Active', null, now(), now()
    from generate_series(1, ${OTHER_CUSTOMERS}) as n
    returning id
  ), owners as (insert into wallet.owners select id, id, 1 from customers limit ${TRANSFERS} returning customer_id as id)
  insert into wallet.wallets (id, customer_id, currency, created_at) select id, id, 'USD', now() from owners`;

describe.each([
  ['never analysed', 'select 1'],
  ['analysed while it was empty', 'vacuum analyze'],
])('on a database that was %s', (_, preparation) => {
  let sandbox: Sandbox;
  afterAll(() => sandbox?.stop());

  it('transfers and pages find their rows by key, however many have been stored or refused since they were planned', async () => {
    sandbox = await Sandbox.create(TOPOLOGIES.monolith);
    const monolith = await sandbox.run(TOPOLOGIES.monolith[0], TEST_SETTINGS);
    const product = await new Product(sandbox.addresses).signInStaff();
    // Fresh statistics would hide a bad plan.
    await product.sql('alter system set autovacuum = off');
    await product.sql('select pg_reload_conf()');
    await product.sql(preparation);
    const [sender, receiver] = await pairOf(product, String(TRANSFERS));
    // A payment reads its sender's refusals of the day, which are bounded.
    const broke = await times(25, () => product.customer());
    let refusals = 0;
    const refuse = () => broke[refusals++ % broke.length].pay(receiver, '9999').expect(422);
    const neverFires = { kind: 'Velocity', windowSeconds: 3600, maxCount: 10 * TRANSFERS, currency: 'USD' };
    await product.officer.post('/admin/fraud/rules', neverFires).expect(201);
    const pages = ['/transactions', '/wallets', `/wallets/${(await receiver.wallet()).id}/entries`];
    const search = `/admin/transactions?customerNumber=${receiver.customerNumber}&status=Completed&limit=1`;
    const readPages = () =>
      Promise.all([
        ...pages.map((path) => receiver.get(`${path}?limit=1`).expect(200)),
        product.officer.get(search).expect(200),
      ]);
    await times(3, readPages);
    // These two have the statements planned while every table is small.
    await Promise.all([sender.pay(receiver, '1').expect(201), refuse()]);
    await product.sql(MORE_CUSTOMERS);
    for (let sent = 0; sent < TRANSFERS; sent += 2) {
      await Promise.all([sender.pay(receiver, '1').expect(201), refuse()]);
    }
    for (let round = 0; round < 5; round += 1) await times(AT_ONCE, refuse);
    for (let round = 0; round < 4; round += 1) await times(AT_ONCE, readPages);

    // A connection reports its counts when it ends.
    await monolith.stop();
    await eventually(async () => {
      const open = await product.sql("select from pg_stat_activity where application_name like '%-module'");
      expect(open).toEqual([]);
    });
    const tables = await product.sql(
      `select relname as name, ((seq_tup_read + idx_tup_fetch) / $1)::int as "rowsPerTransfer"
       from pg_stat_user_tables where n_tup_ins >= $1 order by name`,
      [TRANSFERS],
    );
    expect(tables.map(({ name }) => name)).toEqual([
      'checks',
      'customers',
      'entries',
      'owners',
      'postings',
      'transactions',
      'wallets',
    ]);
    expect(tables.filter(({ rowsPerTransfer }) => rowsPerTransfer > MOST_ROWS_PER_TRANSFER)).toEqual([]);
  });
});
