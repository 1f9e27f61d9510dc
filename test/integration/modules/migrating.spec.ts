import pg from 'pg';
import { Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { auditMigration } from '../../../libs/platform/src/audit/audit.migration';
import { transactions } from '../../../apps/transaction/src/migrations/0001-transactions.migration';
import { Product } from '../../harness';
import { runCommand } from '../../harness/command.runner';

/** The schema as the first release leaves it. */
const RELEASED = `
  create schema transaction; ${auditMigration('transaction')}; ${transactions};
  create table transaction.migrations (name varchar(255) primary key, timestamp varchar(255) not null);
  insert into transaction.migrations values ('0000-audit', ''), ('0001-transactions', '')`;

let sandbox: Sandbox;
let product: Product;

beforeAll(async () => {
  sandbox = await Sandbox.create(TOPOLOGIES.monolith);
  product = new Product(sandbox.addresses);
  await product.sql(RELEASED);
});
afterAll(() => sandbox?.stop());

const migrate = (options: string[] = [], query = '') =>
  runCommand(sandbox, ['migrate', 'transaction', ...options], {
    Database__ConnectionString: sandbox.addresses.databaseUrl + query,
  });

describe('migrating a schema that is in use', () => {
  it('keeps no writer waiting behind a long reader, and goes on once that has ended', async () => {
    const reader = new pg.Client(sandbox.addresses.databaseUrl);
    await reader.connect();
    await reader.query('begin; select from transaction.transactions');
    const migrated = migrate();

    try {
      await product.untilWaiting();
      await product.sql("set lock_timeout = '3s'; update transaction.transactions set attempts = 0");
    } finally {
      await reader.end();
    }

    expect(await migrated).toMatch(
      /^transaction: applied 0000-audit-names, 0002-corrections, 0004-payouts, 0005-request-expiry, 0006-outbox, 0007-daily-totals, 0008-second-approvals, 0009-received, 0011-waiting-totals; new features are off/,
    );
  });

  it('builds again an index whose build was cut short', async () => {
    const isIt = "indexrelid = 'transaction.transactions_by_amount'::regclass";
    await product.sql(`update pg_index set indisvalid = false where ${isIt}`);

    await migrate();

    expect(await product.sql(`select indisvalid from pg_index where ${isIt}`)).toEqual([
      { indisvalid: true },
    ]);
  });

  it('is not finished where old processes could not be told from new ones', async () => {
    await expect(migrate(['--finish'], '?application_name=mine')).rejects.toThrow('sets application_name');

    expect(await migrate(['--finish'])).toBe(
      'transaction: applied 0003-finish-corrections, 0010-finish-received\n',
    );
  });

  it('goes on beside what a later version has added, until that version has finished its upgrade', async () => {
    await product.sql("insert into transaction.compatible_migrations values ('9998-later', '')");
    expect(await migrate()).toBe('transaction: up to date\n');

    await product.sql("insert into transaction.migrations values ('9999-finish-later', '')");

    await expect(migrate()).rejects.toThrow('a later version has migrated it (9999-finish-later)');
  });
});
