import pg from 'pg';
import { Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { rules } from '../../../apps/fraud/src/migrations/0001-rules.migration';
import { transactions } from '../../../apps/transaction/src/migrations/0001-transactions.migration';
import { corrections } from '../../../apps/transaction/src/migrations/0002-corrections.migration';
import { auditMigration } from '../../../libs/platform/src/audit/audit.migration';
import { Product, times } from '../../harness';
import { runCommand } from '../../harness/command.runner';

/** The schema as format 2's migration leaves one of format 1, when it is killed while it builds its indexes. */
const CUT_SHORT = `
  drop schema if exists transaction, fraud cascade;
  create schema transaction; ${auditMigration('transaction')}; ${transactions}; ${corrections.sql};
  create table transaction.migrations (name varchar(255) primary key, timestamp varchar(255) not null);
  create table transaction.compatible_migrations (like transaction.migrations);
  insert into transaction.migrations values ('0000-audit', ''), ('0001-transactions', '');
  insert into transaction.compatible_migrations values ('0002-corrections', '');
  create index transactions_by_amount on transaction.transactions (currency, amount_minor);
  update pg_index set indisvalid = false where indexrelid = 'transaction.transactions_by_amount'::regclass`;

let sandbox: Sandbox;
let product: Product;

beforeAll(async () => {
  sandbox = await Sandbox.create(TOPOLOGIES.monolith);
  product = new Product(sandbox.addresses);
});
beforeEach(() => product.sql(CUT_SHORT));
afterAll(() => sandbox?.stop());

const urlWith = (name?: string) => sandbox.addresses.databaseUrl + (name ? `?application_name=${name}` : '');
const migrate = (nameInUrl?: string) =>
  runCommand(sandbox, ['migrate', 'transaction', 'fraud'], {
    Database__ConnectionString: urlWith(nameInUrl),
  });
const stateOf = () =>
  product.sql(`select (select count(*)::int from transaction.migrations) as migrations,
    to_regnamespace('fraud') is not null as "hasFraud"`);

async function whileConnected(name: string, work: () => Promise<unknown>) {
  const other = new pg.Client(urlWith(name));
  await other.connect();
  await work().finally(() => other.end());
}

describe('migrating', () => {
  it('finishes what was cut short, runs each migration once, and lets replicas do it together', async () => {
    const outputs = await times(3, () => migrate('mine'));

    const applied = outputs.join('').match(/^transaction: applied .*/gm);
    expect(applied).toEqual([
      expect.stringContaining(
        '0000-audit-names, 0000-seals, 0002-corrections, 0003-finish-corrections, 0004-',
      ),
    ]);
    expect(
      await product.sql(`select indisvalid from pg_index
        where indexrelid in ('transaction.transactions_amount'::regclass, 'transaction.transactions_by_rule'::regclass)`),
    ).toEqual([{ indisvalid: true }, { indisvalid: true }]);
    expect(await product.sql("select from pg_trigger where tgname = 'release_is_shut_out'")).toEqual([]);
  });

  it.each([
    ['transaction-module', undefined],
    ['0a1b2c3d/5/transaction-module', undefined],
    ['mine', 'mine'],
  ])(
    'is refused beside a process called %s, which it names, and changes no schema',
    async (name, nameInUrl) => {
      await whileConnected(name, () =>
        expect(migrate(nameInUrl)).rejects.toThrow(`another version uses it, as "${name}" (session `),
      );

      expect(await stateOf()).toEqual([{ migrations: 2, hasFraud: false }]);
    },
  );

  it("goes on beside another module's process, and with nothing to do beside its own", async () => {
    await whileConnected('0a1b2c3d/6/wallet-module', () => expect(migrate()).resolves.toContain('applied'));
    await whileConnected('0a1b2c3d/5/transaction-module', () =>
      expect(migrate()).resolves.toBe('transaction: up to date\nfraud: up to date\n'),
    );
  });

  it('leaves the schema as it was when a migration fails', async () => {
    await product.sql('create table transaction.summing ()');

    await expect(migrate()).rejects.toThrow('"summing" already exists');

    expect(await stateOf()).toEqual([{ migrations: 2, hasFraud: false }]);
  });

  it("gives format 2's fraud checks their own columns, and keeps their running totals", async () => {
    await product.sql(`create schema fraud; ${rules};
      create table fraud.migrations as select '0001-rules'::varchar as name, ''::varchar as timestamp;
      insert into fraud.checks (transaction_id, sender_id, amount_minor, verdict, currency, checked_at_ms, running_count, is_discounted)
      select gen_random_uuid(), gen_random_uuid(), 1, 'Approve', * from (values
        ('USD', 1, 7, false), ('USD Withdrawal', 2, 3, false), ('EUR', -3, null, true)) as stored`);

    await migrate();

    const checks = await product.sql(
      'select currency, type, checked_at_ms::int, running_count::int, has_failed from fraud.checks order by 3',
    );
    expect(checks.map(Object.values)).toEqual([
      ['USD', 'Transfer', 1, 7, false],
      ['USD', 'Withdrawal', 2, 3, false],
      ['EUR', 'Transfer', 3, null, true],
    ]);
  });

  it('refuses a schema that is newer than itself', async () => {
    await product.sql("insert into transaction.migrations values ('9999-later', '')");

    await expect(migrate()).rejects.toThrow('a later version has migrated it (9999-later)');
  });
});
