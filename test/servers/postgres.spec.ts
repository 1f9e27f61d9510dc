import { ownKey, SERVICE_NAMES } from '@app/platform';
import { DatabaseRoles } from '@app/provisioning';
import { eventually, newPerson, tally, times } from '../harness';
import { answerOf, bodyOf, pairOf } from '../harness/back-office';
import { DATABASE_PASSWORD, query } from '../harness/debian.servers';
import { codeBlocks } from '../harness/manual';
import { Tenant } from './tenant';

// The longest delay that PostgreSQL allows, so that a commit which nobody waits for is surely not written yet.
const tenant = new Tenant('wal_writer_delay=10s');

describe('a default of', () => {
  it.each(['repeatable read', 'serializable'])(
    '%s lets no transfer past a cap on two replicas',
    async (level) => {
      const database = await tenant.postgres.newDatabase({ default_transaction_isolation: `'${level}'` });
      const one = await tenant.start(database);
      const cap = { kind: 'Velocity', windowSeconds: 3600, maxCount: 1, currency: 'USD' };
      const receiver = await one.product.customer();
      await one.product.officer.post('/admin/fraud/rules', cap).expect(201);
      // Only now, since a running replica may take a second to learn of a rule.
      const other = await tenant.start(database);
      const senders = await times(20, () => one.product.customer({ funds: '10' }));

      for (const sender of senders) {
        const answers = await Promise.all([one, other].map(({ as }) => as(sender).pay(receiver, '1')));
        expect(tally(answers)).toEqual({ 201: 1, '422 fraud_declined': 1 });
      }
    },
  );

  it('synchronous_commit = off loses no answered transfer in a crash', async () => {
    const { product } = await tenant.start(await tenant.postgres.newDatabase({ synchronous_commit: 'off' }));
    const [sender, receiver] = await pairOf(product);
    await product.sql('checkpoint');
    for (let sent = 0; sent < 10; sent += 1) await sender.pay(receiver, '1').expect(201);

    await tenant.postgres.crash();

    expect(await eventually(() => receiver.balance())).toBe('10.00');
  });

  it('a short idle_session_timeout ends no connection', async () => {
    const database = await tenant.postgres.newDatabase({ idle_session_timeout: '300' });
    const { product } = await tenant.start(database);
    await pairOf(product);

    const longIdle = `select from pg_stat_activity where usename = $1 and state_change < now() - interval '1 second'`;
    await eventually(
      async () => expect(await product.sql(longIdle, [database.name])).not.toEqual([]),
      10_000,
    );
  });

  it('session_replication_role = replica, which would turn the triggers off, is refused', async () => {
    const { url } = await tenant.postgres.newDatabase({ session_replication_role: 'replica' });
    expect(await tenant.refusal(url)).toEqual([expect.stringMatching(/session_replication_role.*reset it/)]);
  });
});

describe('a LATIN1 database', () => {
  it('is refused while it is empty, and left so', async () => {
    const { url } = await tenant.postgres.newDatabase({}, "encoding 'LATIN1'");

    expect(await tenant.refusal(url)).toEqual([expect.stringMatching(/LATIN1.*UTF8/)]);
    expect(await query(url, "select from pg_namespace where nspname = 'customer'")).toEqual([]);
  });

  it('with data warns, and refuses only the text that it cannot store', async () => {
    const database = await tenant.postgres.newDatabase();
    const before = await tenant.start(database);
    const [sender, receiver] = await pairOf(before.product);
    await before.child.stop();
    // All that it holds is ASCII, so this is the database that an earlier version would have made.
    await tenant.postgres.sql(
      `update pg_database set encoding = pg_char_to_encoding('LATIN1') where datname = '${database.name}'`,
    );

    const { product, output, as } = await tenant.start(database);

    expect(output()).toMatch(/encoding is LATIN1.*UTF8/);
    const pay = (description) => answerOf(as(sender).pay(receiver, '1', { description }));
    expect(await Promise.all(['Müsli', '5 €', 'Tea'].map(pay))).toEqual(['201', '400 description', '201']);
    expect(await answerOf(product.deposit(sender, '1', { reference: '€' }))).toBe('400 reference');
    expect(await answerOf(product.anonymous.post('/auth/register', newPerson({ lastName: '李' })))).toBe(
      '400 lastName',
    );
    expect(await as(receiver).balance()).toBe('2.00');
  });
});

describe('readiness', () => {
  it('fails while the server is read-only, and returns with it', async () => {
    const database = await tenant.postgres.newDatabase();
    const { product, readiness, output } = await tenant.start(database);
    const [sender, receiver] = await pairOf(product);
    const readOnly = async (value: string) => {
      await tenant.postgres.sql(`alter role ${database.name} set default_transaction_read_only = ${value}`);
      await tenant.postgres.sql(
        `select pg_terminate_backend(pid) from pg_stat_activity where usename = '${database.name}'`,
      );
    };

    await readOnly('on');

    await eventually(
      async () =>
        expect([await readiness(), output()]).toEqual([503, expect.stringContaining('it is read-only')]),
      10_000,
    );
    await product.anonymous.get('~/health/ready').expect(503);
    expect(await sender.balance()).toBe('100.00');
    const late = await tenant.start(database);
    expect([await late.readiness(), await late.as(sender).balance()]).toEqual([503, '100.00']);
    await readOnly('off');
    await eventually(async () => expect(await readiness()).toBe(200));
    await eventually(() => sender.pay(receiver, '1').set('Idempotency-Key', 'key').expect(201));
  });

  it('fails for a role that has lost its schema', async () => {
    const database = await tenant.postgres.newDatabase();
    const { product, readiness } = await tenant.start(database);
    expect(await readiness()).toBe(200);

    await product.sql(`revoke all on all tables in schema wallet from ${database.name}`);

    await eventually(async () => expect(await readiness()).toBe(503), 10_000);
  });

  it('fails for a module whose client secret is refused', async () => {
    const { url } = await tenant.postgres.newDatabase();
    const settings = { Database__ConnectionString: url, Keycloak__ClientSecret: 'wrong' };
    const replica = await tenant.sandbox.replica('transaction', settings);
    tenant.during(replica.process);

    const answer = await fetch(`${replica.privateUrl}/health/ready`);

    expect(await answer.json()).toMatchObject({ status: 503, detail: 'Not ready: transactionServiceToken.' });
  });
});

describe("PostgreSQL's default of 100 connections", () => {
  it('is enough for four busy monoliths, and the start of a fifth warns', async () => {
    const database = await tenant.postgres.newDatabase();
    const monoliths = await times(4, () => tenant.start(database));
    const [sender, receiver] = await pairOf(monoliths[0].product, '1000');
    const requests = ({ as, product }) => [
      () => as(sender).get('/wallets'),
      () => as(sender).get('/transactions'),
      () => as(sender).get('/customers/me'),
      () => product.support.get('/admin/fraud/rules'),
      () => product.support.get('/admin/transactions'),
      () => product.officer.get('/admin/wallets/reconciliation'),
    ];

    const reads = monoliths.map((monolith) => times(120, (index) => requests(monolith)[index % 6]()));

    expect(tally((await Promise.all(reads)).flat())).toEqual({ 200: 480 });
    for (const { as, output } of monoliths) {
      await as(sender).pay(receiver, '1').expect(201);
      expect(output()).not.toContain('max_connections');
    }
    expect((await tenant.start(database)).output()).toMatch(
      /may open 100 .* max_connections leaves room for 97/,
    );
  });

  it('that are all but used up still let a process start, which says so', async () => {
    const database = await tenant.postgres.newDatabase();
    await tenant.postgres.sql(`alter role ${database.name} connection limit 3`);

    expect((await tenant.start(database)).output()).toMatch(/cannot be counted.*too many connections/);
  });

  it("is not enough for pools of 10, and nor is a role's limit", async () => {
    const database = await tenant.postgres.newDatabase();
    await tenant.postgres.sql(`alter role ${database.name} connection limit 50`);

    const { output } = await tenant.start(database, { Database__PoolSize: '10' });

    expect(output()).toMatch(/may open 92 .* the role's connection limit leaves room for 50/);
  });
});

describe("a managed server's admin, who is no superuser,", () => {
  async function managed() {
    const database = await tenant.postgres.newDatabase();
    await tenant.postgres.sql(`alter role ${database.name} createrole`);
    tenant.during({
      async stop() {
        await tenant.postgres.sql(`drop database ${database.name} with (force)`);
        await tenant.postgres.sql(`drop role if exists ${SERVICE_NAMES.map((name) => `${name}_service`)}`);
      },
    });
    return database;
  }

  async function expectPayment(database, urlOf: (name) => string | Promise<string>) {
    const settings = {};
    for (const name of SERVICE_NAMES)
      settings[ownKey(name, 'Database__ConnectionString')] = await urlOf(name);
    const [sender, receiver] = await pairOf((await tenant.start(database, settings)).product);
    expect((await bodyOf(sender.pay(receiver, '1'), 201)).status).toBe('Completed');
  }

  it('can make the roles as the manual says', async () => {
    const database = await managed();
    const [steps] = codeBlocks('docs/provisioning.md', 'sql');

    await expectPayment(database, async (name) => {
      await query(database.url, steps.replaceAll('wallet', name).replace('...', DATABASE_PASSWORD));
      return tenant.postgres.url(database.name, `${name}_service`);
    });
  });

  it('can provision, also twice', async () => {
    const database = await managed();
    const roles = new DatabaseRoles(database.url);
    await expectPayment(database, async (name) => {
      for (const password of ['a first password', DATABASE_PASSWORD]) await roles.ensure(name, password);
      return roles.urlOf(name, DATABASE_PASSWORD);
    });
  });

  it('is told what is missing when a role has no schema', async () => {
    const { name } = await tenant.postgres.newDatabase();
    expect(await tenant.refusal(tenant.postgres.url('postgres', name))).toEqual([
      expect.stringMatching(/permission denied.*create schema customer authorization/),
    ]);
  });
});
