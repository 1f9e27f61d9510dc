import { Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { eventually, Product, TEST_SETTINGS } from '../../harness';
import { pairOf } from '../../harness/back-office';

const TRANSFERS = 600;
/** A scan of a whole table for each batch would read over 100 rows a transfer, and look-ups by key under 10. */
const MOST_ROWS_PER_TRANSFER = 40;

const MORE_CUSTOMERS = `
  with customers as (
    insert into customer.customers
      (id, customer_number, email, identity_id, first_name, last_name, status, unfinished_since, login_checked_at, created_at)
    select gen_random_uuid(), n, n, n, 'Other', 'Customer', 'Active', null, now(), now()
    from generate_series(1, ${TRANSFERS}) as n
    returning id
  ), owners as (insert into wallet.owners select id, id, 1 from customers)
  insert into wallet.wallets (id, customer_id, currency, created_at) select id, id, 'USD', now() from customers`;

describe.each([
  ['never analysed', 'select 1'],
  ['analysed while it was empty', 'vacuum analyze'],
])('on a database that was %s', (_, preparation) => {
  let sandbox: Sandbox;
  afterAll(() => sandbox?.stop());

  it('a transfer finds its rows by key, however many have been stored since its statements were planned', async () => {
    sandbox = await Sandbox.create(TOPOLOGIES.monolith);
    const monolith = await sandbox.run(TOPOLOGIES.monolith[0], TEST_SETTINGS);
    const product = await new Product(sandbox.addresses).signInStaff();
    // Fresh statistics would hide a bad plan.
    await product.sql('alter system set autovacuum = off');
    await product.sql('select pg_reload_conf()');
    await product.sql(preparation);
    const [sender, receiver] = await pairOf(product, String(TRANSFERS));
    // These two have the statements planned while every table is small.
    await Promise.all([sender.pay(receiver, '1').expect(201), sender.pay(receiver, '9999').expect(422)]);
    await product.sql(MORE_CUSTOMERS);
    for (let sent = 0; sent < TRANSFERS; sent += 2) {
      await Promise.all([sender.pay(receiver, '1').expect(201), sender.pay(receiver, '9999').expect(422)]);
    }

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
