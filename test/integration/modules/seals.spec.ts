import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type AppProcess, Sandbox, TOPOLOGIES } from '@app/dev-stack';
import { type Customer, eventually, Product, times, WITH_EVENTS } from '../../harness';
import { namedCustomer } from '../../harness/accounts';
import { backOffice, bodyOf, NOBODY, pairOf, REASON } from '../../harness/back-office';
import { runVerify } from '../../harness/command.runner';
import { FeedReader } from '../../harness/events';

const [OLD_KEY, NEW_KEY] = ['a', 'b'].map((letter) => letter.repeat(32));
const NEXT_WEEK = new Date(Date.now() + 7 * 86_400_000).toISOString();
const SCHEMAS = ['customer', 'wallet', 'transaction', 'fraud', 'events', 'bank'];

let sandbox: Sandbox;
let product: Product;
let running: AppProcess;
let sender: Customer;
let receiver: Customer;
let seals: Record<string, string>;
const office = backOffice(() => product);

async function restart(changes: Record<string, string>) {
  await running?.stop();
  seals = { Seals__MarksDir: sandbox.dir, Seals__EverySeconds: '1', ...seals, ...changes };
  [running] = await sandbox.runAll({ ...WITH_EVENTS, ...seals });
}

async function verify(args: string[] = [], more = {}) {
  const { code, output } = await runVerify(
    sandbox,
    90_000,
    { Database__ConnectionString: sandbox.addresses.databaseUrl, ...seals, ...more },
    args,
  );
  return { code, lines: output.trim().split('\n') };
}

const CLEAN = {
  code: 0,
  lines: [
    expect.stringContaining('The ledger is balanced'),
    expect.stringContaining(`Checked the seals of ${SCHEMAS.join(', ')}`),
  ],
};
const unchained = SCHEMAS.map((schema) => `select from ${schema}.seal_digests where block is null`).join(
  ' union all ',
);
const allChained = () => eventually(async () => expect(await product.sql(unchained)).toEqual([]));
const pay = (amount = '1') => bodyOf(sender.pay(receiver, amount), 201);
const heads = () => product.support.all('/admin/wallets/seals', { limit: 2 });

function fileWith(content: string | Buffer) {
  const file = join(sandbox.dir, randomUUID());
  writeFileSync(file, content);
  return ['--seal', file];
}

/** As an administrator could, with the triggers off. It works on a copy, and answers with what `verify` finds there. */
async function afterTampering(statements: string, args: string[] = []) {
  const name = `copy_${randomUUID().slice(0, 8)}`;
  await product.sql(`create database ${name} template frozen`);
  const databaseUrl = new URL(`/${name}`, sandbox.addresses.databaseUrl).href;
  await new Product({ ...sandbox.addresses, databaseUrl }).sql(
    `set session_replication_role = replica; ${statements}`,
  );
  const { code, lines } = await verify(args, { Database__ConnectionString: databaseUrl });
  const problems = lines.filter((line) => !/^(?:Checked|Problems found|The ledger is balanced)/.test(line));
  expect(code).toBe(problems.length > 0 ? 1 : 0);
  return problems.map((line) => line.replace(/ It has: .*/, ''));
}

beforeAll(async () => {
  sandbox = await Sandbox.create(TOPOLOGIES.monolith);
  await restart({ Seals__Enabled: 'false', Seals__Key: OLD_KEY });
  product = await new Product(sandbox.addresses).signInStaff();
  [sender, receiver] = await pairOf(product, '1000');
});
afterAll(() => sandbox?.stop());

describe('seals', () => {
  it('take in the rows from before, once and only with a permit', async () => {
    await times(250, () => pay('0.01'));
    expect((await verify()).lines).toContain(
      'Not checked: the seals of wallet, since Seals__Enabled is false.',
    );
    const expired = await verify([], { Seals__Enabled: 'true', Seals__OldRowsUntil: '2020-01-01' });
    expect([expired.code, expired.lines.at(-1)]).toEqual([1, 'Problems found: 252.']);
    const waiting = await verify([], { Seals__Enabled: 'true', Seals__OldRowsUntil: NEXT_WEEK });
    expect([waiting.code, waiting.lines]).toEqual([
      0,
      expect.arrayContaining([expect.stringContaining('Not checked: 251 transactions')]),
    ]);

    await restart({ Seals__Enabled: 'true', Seals__OldRowsUntil: NEXT_WEEK });
    await pay();

    await eventually(() =>
      expect(product.logs().filter(({ msg }) => msg?.includes('as they stood'))).toHaveLength(2),
    );
    expect(await verify()).toEqual(CLEAN);
  });

  it('stay clean through every kind of entry, an erasure and a new key, and tell their heads to the API, the log and the feed', async () => {
    const feed = FeedReader.fromNow(product.support);
    await office.setFee('Transfer', { fixed: '0.25' }).expect(200);
    await office
      .reverse(await bodyOf(sender.pay(receiver, '2', { description: '"\\\u{1F600}\n3:-' }), 201), {
        refundFee: true,
      })
      .expect(201);
    await product.deposit(NOBODY, '3', { onRefusal: 'Suspense' }).expect(201);
    await product.support.get('/admin/transactions/export').expect(200);
    const leaver = await namedCustomer(product, ['wf-officer']);
    await leaver.post('/admin/fraud/rules', { kind: 'BlockedIp', ipAddress: '192.0.2.1' }).expect(201);
    // As the records of format 1 have it.
    await product.sql(
      "set session_replication_role = replica; update fraud.audit set caller_name = 'a name'",
    );
    for (const step of ['close', 'erase'])
      await product.admin.post(`/admin/customers/${leaver.id}/${step}`, REASON).expect(200);
    await allChained();

    await restart({ Seals__Key: `${NEW_KEY},${OLD_KEY}` });
    await pay();
    await allChained();

    const all = await heads();
    expect(all.map(({ number }) => number)).toEqual(all.map((_, at) => all.length - at));
    expect([all[0].previousHash, new Set(all.map(({ keyId }) => keyId)).size]).toEqual([all[1].hash, 2]);
    await eventually(async () =>
      expect((await feed.read()).findLast(({ type }) => type === 'ledger.sealed')?.data).toEqual(all[0]),
    );
    await eventually(() => expect(product.logs().map(({ msg }) => msg)).toContain(`Sealed ${all[0].head}`));
    expect(await verify(['--seal', sandbox.addresses.logFile])).toEqual(CLEAN);
    expect((await verify([], { Seals__Key: NEW_KEY })).lines).toContainEqual(
      expect.stringMatching(/^wallet: Block 1, .* which Seals__Key does not have/),
    );
    expect(await verify([], { Seals__Key: '', Wallet__Seals__Key: seals.Seals__Key })).toMatchObject({
      code: 0,
      lines: expect.arrayContaining([
        'Checked the seals of wallet.',
        'Not checked: the seals of fraud, since it has no Seals__Key.',
      ]),
    });
    expect(await verify(fileWith(`${all[1].head}\nseal:wallet:${'9'.repeat(19)}:9f2c`))).toEqual({
      code: 1,
      lines: [expect.stringContaining('without its 64 hexadecimal digits')],
    });
    expect(await verify(fileWith('no head'))).toEqual({
      code: 1,
      lines: [expect.stringContaining('has no head')],
    });
    expect(await verify(fileWith(`${all[1].head}\n${all[0].head.slice(0, -9)}`))).toEqual({
      code: 1,
      lines: [expect.stringContaining(`has the head seal:wallet:${all[0].number}: without its 64`)],
    });
    expect(await verify(['--seal', sandbox.dir])).toEqual({
      code: 1,
      lines: [`--seal needs a file, and ${sandbox.dir} is none.`],
    });
  });
});

describe('verify names', () => {
  let payments: { id: string }[];
  let blocks: { number: number; head: string }[];

  beforeAll(async () => {
    payments = [];
    for (const amount of ['5', '6', '7']) {
      payments.push(await pay(amount));
      await allChained();
    }
    blocks = (await heads()).slice(0, 3).reverse();
    await running.stop();
    const { pathname } = new URL(sandbox.addresses.databaseUrl);
    const elsewhere = new Product({
      ...sandbox.addresses,
      databaseUrl: new URL('/template1', sandbox.addresses.databaseUrl).href,
    });
    await eventually(() => elsewhere.sql(`create database frozen template ${pathname.slice(1)}`));
  });

  const record = ({ id }) => `wallet: The ledger's record of transaction ${id}`;
  /** Makes every balance, count and position agree with the entries again. */
  const REBALANCE = `
    update wallet.entries set balance_after_minor = total from (
      select id, sum(amount_minor) over (partition by wallet_id order by position) as total from wallet.entries
    ) as sums where sums.id = entries.id;
    update wallet.wallets set (balance_minor, entry_count) = (select coalesce(sum(amount_minor), 0), count(*) from wallet.entries where wallet_id = wallets.id);`;
  const removal = ({ id }) => `
    delete from wallet.entries where transaction_id = '${id}'; delete from wallet.postings where transaction_id = '${id}';
    delete from transaction.transactions where id = '${id}'; ${REBALANCE}`;
  const NO_TOTALS =
    'delete from transaction.daily_totals; update transaction.summing set summed_before_ms = 0;';

  it('a changed, a removed and an inserted transaction, with all balances made to agree', async () => {
    const last = payments[2];
    const forged = randomUUID();
    const copied = (table, changes) =>
      `insert into ${table} select (jsonb_populate_record(null::${table}, to_jsonb(old) || ${changes})).* from ${table} as old`;

    expect(
      await afterTampering(`${NO_TOTALS}
      update wallet.entries set amount_minor = amount_minor * 2 where transaction_id = '${last.id}';
      update wallet.postings set amount_minor = amount_minor * 2 where transaction_id = '${last.id}';
      update transaction.transactions set amount_minor = amount_minor * 2 where id = '${last.id}'; ${REBALANCE}`),
    ).toEqual([`${record(last)} is not as it was sealed.`]);
    expect(await afterTampering(NO_TOTALS + removal(last))).toEqual([`${record(last)} has been removed.`]);
    expect(
      await afterTampering(`${NO_TOTALS}
      ${copied('wallet.entries', `jsonb_build_object('id', gen_random_uuid(), 'position', position + 1, 'transaction_id', '${forged}')`)} where transaction_id = '${last.id}';
      ${copied('wallet.postings', `jsonb_build_object('transaction_id', '${forged}')`)} where transaction_id = '${last.id}';
      ${copied('transaction.transactions', `jsonb_build_object('id', '${forged}', 'idempotency_key', null)`)} where id = '${last.id}'; ${REBALANCE}`),
    ).toEqual([`${record({ id: forged })} has no seal: it was inserted, or its digest was removed.`]);
  });

  it('a transaction that no longer says what its sealed entries say', async () => {
    const [{ id: deposit }] = await product.sql(
      `select id from transaction.transactions where type = 'Deposit' and receiver_id = '${sender.id}'`,
    );
    const change = (values: string, id: string) =>
      `update transaction.transactions set ${values} where id = '${id}';`;

    const problems = await afterTampering(
      change("reference = 'another', receiver_customer_number = '1'", deposit) +
        change("receiver_customer_number = '1'", payments[0].id) +
        change("description = 'A bribe'", payments[1].id) +
        change(
          '(sender_customer_number, receiver_customer_number) = (receiver_customer_number, sender_customer_number)',
          payments[2].id,
        ),
    );

    expect(problems).toEqual([
      `Transaction ${deposit} differs from its entries in description, reference, its customer's number.`,
      `Transaction ${payments[0].id} differs from its entries in receiverCustomerNumber.`,
      `Transaction ${payments[1].id} differs from its entries in description.`,
      `Transaction ${payments[2].id} differs from its entries in senderCustomerNumber, receiverCustomerNumber.`,
    ]);
  });

  it("a wallet's new owner, a time that is off by a microsecond, and a changed, a removed and an inserted audit record", async () => {
    const [changed, removed] = (await product.sql('select id from transaction.audit order by id')).map(
      ({ id }) => id,
    );
    const [{ id: deposit }] = await product.sql(
      "select transaction_id as id from wallet.system_entries where account = 'Suspense'",
    );
    const forged = randomUUID();

    expect(
      await afterTampering(`
      update wallet.wallets set customer_id = gen_random_uuid() where customer_id = '${receiver.id}';
      update wallet.system_entries set created_at = created_at + interval '1 microsecond' where account = 'Suspense';
      update transaction.audit set after = after || '{"amount": "1.00"}' where id = '${changed}';
      delete from transaction.audit where id = '${removed}';
      insert into bank.audit values ('${forged}', 'report.sign_off', '${forged}', 'someone', 'someone', '{}', null, '', null, null, null, now())`),
    ).toEqual(
      expect.arrayContaining([
        `${record(payments[0])} is not as it was sealed.`,
        `${record({ id: deposit })} is not as it was sealed.`,
        `transaction: Audit record ${changed} is not as it was sealed.`,
        `transaction: Audit record ${removed} has been removed.`,
        `bank: Audit record ${forged} has no seal: it was inserted, or its digest was removed.`,
      ]),
    );
  });

  it('a digest that was removed with its rows or rewritten, and a removed or rewritten block', async () => {
    const [first, second, last] = blocks.map(({ number }) => number);

    expect(
      await afterTampering(
        `${NO_TOTALS} ${removal(payments[2])} delete from wallet.seal_digests where block = ${last}`,
      ),
    ).toEqual([
      expect.stringMatching(new RegExp(`^wallet: Block ${last}, of .* sealed 1 digests, and now has 0`)),
    ]);
    expect(
      await afterTampering(`
      update wallet.seal_digests set units = '' where block = ${first};
      delete from wallet.seal_blocks where number = ${second};
      update wallet.seal_blocks set hash = reverse(hash) where number = ${last}`),
    ).toEqual([
      expect.stringMatching(
        new RegExp(`^wallet: Digest .* of block ${first}, .* has been changed or inserted`),
      ),
      `wallet: Block ${second} has been removed.`,
      expect.stringMatching(new RegExp(`^wallet: Block ${last}, .* has a false signature`)),
      expect.stringMatching(new RegExp(`^wallet: Block ${last}, .* has been changed`)),
      `${record(payments[0])} has no seal: it was inserted, or its digest was removed.`,
    ]);
  });

  it('a table that was hidden, and what it had found by then', async () => {
    expect(
      await afterTampering(`${NO_TOTALS} ${removal(payments[2])}
      alter table wallet.audit rename to hidden; drop table fraud.seal_blocks`),
    ).toEqual([
      `${record(payments[2])} has been removed.`,
      'wallet: Its seals could not be checked to the end: relation "wallet.audit" does not exist',
      'fraud: Its seals could not be checked to the end: relation "fraud.seal_blocks" does not exist',
    ]);
  });

  it('a tail that was cut off, but only with an outside head', async () => {
    const { number, head } = blocks[2];
    const cut = `${NO_TOTALS} ${removal(payments[2])}
      delete from wallet.seal_digests where block = ${number}; delete from wallet.seal_blocks where number = ${number}`;

    expect(await afterTampering(cut)).toEqual([]);
    const [older, newest] = [`${blocks[0].head}\r\n`, `${head}\r\n`];
    const wide = (text: string) => Buffer.from(text, 'utf16le');
    for (const files of [
      [...fileWith(wide(`\ufeff${newest}`)), ...fileWith(older)],
      fileWith(Buffer.concat([Buffer.from(`Gr\xfc\xdfe ${older}`, 'latin1'), wide(newest)])),
      fileWith(Buffer.concat([wide(`\ufeff${older}`), Buffer.from(newest)])),
    ]) {
      expect(await afterTampering(cut, files)).toEqual([
        `wallet: The outside head of block ${number} is not in the chain: the chain has been cut off after block ${number - 1}.`,
      ]);
    }
  });

  it('a chain that the product was made to build anew, and rows that it will not seal a second time', async () => {
    const [first] = await product.sql(
      "select 'seal:wallet:1:' || hash as head from wallet.seal_blocks where number = 1",
    );
    await product.sql(`set session_replication_role = replica; delete from wallet.seal_blocks; update wallet.seal_digests set block = null;
      delete from fraud.seal_blocks; delete from fraud.seal_digests`);

    await restart({});
    await allChained();

    expect((await verify(fileWith(JSON.stringify(first)))).lines.slice(0, 2)).toEqual([
      'wallet: The outside head of block 1 is not in the chain: the chain has been made anew, from there or earlier.',
      expect.stringMatching(/^fraud: Audit record .* has no seal/),
    ]);
  });
});
