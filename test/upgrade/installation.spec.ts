import { randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'dotenv';
import {
  AppProcess,
  type AppName,
  freePorts,
  type MailCatcher,
  type Stack,
  startMailCatcher,
} from '@app/dev-stack';
import { ownKey } from '@app/platform';
import { type Customer, eventually, newPerson, Product, tally, TEST_SETTINGS, times } from '../harness';
import { consoleLogin, tablesWith } from '../harness/accounts';
import {
  answerOf,
  backOffice,
  bodyOf,
  minorOf,
  NOBODY,
  fundsOf,
  pairOf,
  payoutStep,
  REASON,
  REVIEWED_ADDRESS,
} from '../harness/back-office';
import { runCommand } from '../harness/command.runner';
import { FeedReader } from '../harness/events';
import { linkMailedTo } from '../harness/login.page';
import { registeredRoutes } from '../harness/route.list';
import { userAfterSignIn } from '../harness/web.login';
import { breaksOf } from './api.facts';
import { BUILD_WITHIN_MS, buildRelease } from '../../bench/release.builder';
import { fill, readAll } from './released.data';

const SERVICES = ['customer', 'fraud', 'transaction', 'wallet'] as const;
/** Two development customers with 1,000 USD each. */
const SEEDED_MINOR = 200_000n;
const APPS: AppName[] = ['gateway', ...SERVICES];

/** The released code makes and provisions it, in production mode: realm, Vault paths, roles and settings are its own. */
let stack: Stack;
let product: Product;
let releasedRoot: string;
/** Released processes on further ports, which call whatever runs on the usual ones. */
let survivors: { processes: AppProcess[]; gatewayUrl: string; urls: Record<string, string> };
let current: AppProcess[] = [];
let before;
let mail: MailCatcher;
const office = backOffice(() => product);

const envOf = (app: AppName) => ({ PATH: process.env.PATH, ...stack.settingsOf([app]), ...TEST_SETTINGS });

async function runCurrent(settings = {}) {
  await Promise.all(current.map((child) => child.stop()));
  const options = { cwd: stack.dir, logFile: stack.addresses.logFile };
  current = APPS.map((app) => new AppProcess([app], { ...options, env: { ...envOf(app), ...settings } }));
  await Promise.all(current.map(({ ready }) => ready));
}

async function startSurvivors() {
  const [gatewayPort, privatePort, ...ports] = (await freePorts(APPS.length + 1)).map(String);
  const settings = { ...TEST_SETTINGS, Gateway__Port: gatewayPort, Private__Port: privatePort };
  const urls = {};
  SERVICES.forEach((name, index) => {
    settings[ownKey(name, 'Port')] = ports[index];
    urls[ownKey(name, 'Url')] = `https://127.0.0.1:${ports[index]}`;
  });
  const processes = await stack.runAll(settings);
  // Until their turn, they finish none of the old work.
  for (const child of processes) child.signal('SIGSTOP');
  return { processes, gatewayUrl: `https://127.0.0.1:${gatewayPort}`, urls };
}

/** Has the released code leave every kind of work half done, and kills it. */
async function leaveUnfinished(processes: AppProcess[]) {
  const kill = async (app: AppName) => {
    const child = processes.find(({ apps }) => apps.includes(app));
    child.signal('SIGKILL');
    await child.exited;
  };
  const [[sender, receiver], leaving] = await Promise.all([pairOf(product), product.customer()]);
  const hold = () => bodyOf(sender.pay(receiver, '10').set('X-Forwarded-For', REVIEWED_ADDRESS), 202);
  const [paid, toApprove, toReject] = [
    await bodyOf(sender.pay(receiver, '1'), 201),
    await hold(),
    await hold(),
  ];
  const staff = (path: string, body: object) => product.officer.post(`/admin/transactions/${path}`, body);
  const payment = { customerNumber: sender.customerNumber, currency: 'USD', reference: 'unfinished' };
  const halfRegistered = newPerson();

  await kill('wallet');
  const pending = [];
  for (const request of [
    sender.pay(receiver, '2'),
    staff('deposits', { ...payment, amount: '40' }),
    staff('withdrawals', { ...payment, amount: '8' }),
    staff(`${paid.id}/reverse`, REASON),
    staff(`${toApprove.id}/approve`, REASON),
    staff(`${toReject.id}/reject`, REASON),
  ]) {
    pending.push(await bodyOf(request, 202));
  }
  await product.anonymous.post('/auth/register', halfRegistered).expect(503);
  await product.admin.post(`/admin/customers/${leaving.id}/close`, REASON).expect(503);
  await kill('fraud');
  pending.push(await bodyOf(sender.pay(receiver, '4'), 202));
  expect(pending.map(({ status }) => status)).toEqual(Array(7).fill('Pending'));
  await Promise.all((['gateway', 'customer', 'transaction'] as const).map(kill));
  return { sender, receiver, leaving, halfRegistered, pending };
}

/** A command of the current code, as an operator with the modules' connection strings runs it. */
async function command(...args: string[]) {
  const env = {};
  for (const name of SERVICES) {
    const key = 'Database__ConnectionString';
    env[ownKey(name, key)] = (await stack.vault.secrets(`${name}service`))[key];
  }
  return runCommand(stack, args, env);
}

/** As an operator runs it, who gives only the administrators' logins and what is new. */
async function provision(more = {}) {
  const { identity, databaseUrl } = stack.addresses;
  const { address, token } = stack.servers.vault.current.access;
  const env = {
    NODE_ENV: 'production',
    NODE_EXTRA_CA_CERTS: stack.tls.caFile,
    Keycloak__BaseUrl: identity.baseUrl,
    Provision__KeycloakPassword: identity.admin.password,
    Vault__Address: address,
    Vault__Token: token,
    Database__ConnectionString: databaseUrl,
    Mail__Url: mail.url,
    Mail__From: 'wallet@example.com',
    ...more,
  };
  return runCommand(stack, ['provision', '--env-dir', 'logins', '--split'], env);
}

const expectVerified = async () => expect(await command('verify')).toContain('The ledger is balanced');

beforeAll(async () => {
  releasedRoot = await buildRelease();
  stack = await jest
    .requireActual(join(releasedRoot, 'dist/libs/dev-stack/src'))
    .Stack.create({ production: true });
  survivors = await startSurvivors();
  const processes = await stack.runAll(TEST_SETTINGS);
  await stack.seed('a password for seeding');
  product = await new Product({ ...stack.addresses, ca: stack.ca }).signInStaff();

  const data = await fill(product);
  before = {
    ...data,
    read: await readAll(product, [data.payer, data.payee, data.frozen]),
    firstPage: await bodyOf(data.payer.get('/transactions').query({ limit: 2, type: 'Transfer' })),
    routes: registeredRoutes(product),
    unfinished: await leaveUnfinished(processes),
  };
  writeFileSync(stack.addresses.logFile, '');
  await runCurrent({ Transaction__CustomerWithdrawals: undefined });
}, BUILD_WITHIN_MS);

afterAll(async () => {
  await Promise.all(current.map((child) => child.stop()));
  await mail?.stop();
  await stack?.stop();
});

describe('this code, on an installation that the release made and filled,', () => {
  it('is ready with nothing changed, and serves every route, field and code', async () => {
    await product.anonymous.get('~/health/ready').expect(200);
    for (const warning of [
      'wallet: new features are off',
      'transaction: new features are off',
      'SecondApprovalAbove is not set',
      'Customers cannot withdraw until',
    ])
      expect(product.logs().filter(({ msg }) => msg?.includes(warning))).toHaveLength(1);

    const released = JSON.parse(readFileSync(join(releasedRoot, 'docs/openapi.json'), 'utf8'));
    expect(breaksOf(released, await bodyOf(product.anonymous.get('~/docs-json')))).toEqual([]);
    expect(before.routes).toContain('POST /api/v1/internal/wallets/postings');
    expect(before.routes.filter((route) => !registeredRoutes(product).includes(route))).toEqual([]);
  });

  it('lets no customer withdraw', async () => {
    expect(await answerOf(before.payer.withdraw('1'))).toBe('403 withdrawals_disabled');
    await before.payer.get('/transactions/options').expect(200, { canWithdraw: false });
  });

  it('reads everything as it was', async () => {
    const { lists, statements } = await readAll(product, [before.payer, before.payee, before.frozen]);

    for (const [path, listed] of Object.entries<{ type?: string; status?: string }[]>(before.read.lists)) {
      // One result has been corrected: customers no longer see a reversal that failed.
      const isHidden = ({ type, status }) =>
        !path.startsWith('/admin') && type === 'Reversal' && status === 'Failed';
      const items = listed.filter((item) => !isHidden(item as never));
      // The unfinished work came later, and is at the top of the lists. Answers may have gained fields.
      const older = lists[path].slice(lists[path].length - items.length);
      expect({ path, items: older }).toMatchObject({ path, items });
    }
    for (const [path, lines] of Object.entries<string[]>(before.read.statements)) {
      // Lines may have gained columns at the end.
      expect(statements[path].map((line, index) => line.slice(0, lines[index]?.length))).toEqual(lines);
    }
  });

  it('follows its cursors, and keeps its sessions, passwords and closings', async () => {
    const { payer, closed, firstPage } = before;
    const transfers = await payer.all('/transactions', { type: 'Transfer' });
    expect((await bodyOf(payer.get('/transactions').query({ cursor: firstPage.nextCursor }))).items).toEqual(
      transfers.slice(2),
    );

    const login = (form) => product.anonymous.post('/auth/login').type('form').send(form);
    await login({ grant_type: 'refresh_token', refresh_token: payer.refreshToken }).expect(200);
    await login({ username: payer.email, password: payer.password }).expect(200);
    await login({ username: closed.email, password: closed.password }).expect(400);
    await closed.get('/wallets').expect(401);
  });

  it('answers every old key as the first time, and moves nothing', async () => {
    const funds = await fundsOf(before.payer);

    for (const { send, answer, id } of before.sent) {
      const response = await send();
      const { body, headers } = response;
      expect([
        await answerOf(response),
        body.id ?? body.transactionId,
        headers['idempotent-replayed'],
      ]).toEqual([answer, id, 'true']);
    }
    const deposit = await product.deposit(before.payer, '1000.50', { reference: 'bank 1' }).expect(201);

    expect([deposit.headers['idempotent-replayed'], await fundsOf(before.payer)]).toEqual(['true', funds]);
  });

  it('finishes what was Pending, the closing and the registration', async () => {
    const { sender, receiver, leaving, halfRegistered, pending } = before.unfinished;
    const statusOf = async (path: string) => (await bodyOf(product.admin.get(path))).status;

    await eventually(async () => {
      const statuses = await Promise.all(pending.map(({ id }) => statusOf(`/admin/transactions/${id}`)));
      expect(statuses).toEqual([...Array(5).fill('Completed'), 'Failed', 'Completed']);
      expect(await statusOf(`/customers/${leaving.id}`)).toBe('Closed');
    });

    expect([await fundsOf(sender), await receiver.balance()]).toEqual([['116.00', '116.00'], '16.00']);
    const record = await bodyOf(product.anonymous.post('/auth/register', halfRegistered), 201);
    expect(await (await product.signIn({ ...record, password: halfRegistered.password })).balance()).toBe(
      '0.00',
    );
  });

  it('carries on with old reviews, freezes, reversals and velocity', async () => {
    const { payer, payee, frozen, held, toFrozen } = before;
    const act = (action: string, { id }) =>
      product.officer.post(`/admin/transactions/${id}/${action}`, REASON);

    await act('approve', held[0]).expect(200);
    await act('reject', held[1]).expect(200);
    await product.officer.post(`/admin/wallets/${(await frozen.wallet()).id}/unfreeze`, REASON).expect(200);
    await act('reverse', toFrozen).expect(201);

    expect(await fundsOf(payer)).toEqual(['978.50', '978.50']);
    await payer.pay(payee, '1', { currency: 'KWD' }).expect(201);
    expect(await answerOf(payer.pay(payee, '1', { currency: 'KWD' }))).toBe('422 fraud_declined');
    await expectVerified();
  });
});

describe('released and current processes side by side, where every call goes to the other version,', () => {
  let gateways: Product[];
  const at = (index: number, customer: Customer) => customer.at(gateways[index % 2].addresses);

  beforeAll(async () => {
    await runCurrent(survivors.urls);
    for (const child of survivors.processes) child.signal('SIGCONT');
    const all = [product.addresses, { ...product.addresses, gatewayUrl: survivors.gatewayUrl }];
    gateways = await Promise.all(all.map((addresses) => new Product(addresses).signInStaff()));
    for (const { anonymous } of gateways) await eventually(() => anonymous.get('~/health/ready').expect(200));
  });

  it.each([
    ['current', 0],
    ['released', 1],
  ])('register, fund, pay, review, reverse and close through the %s gateway', async (_, index) => {
    const { officer, admin } = gateways[index];
    const [sender, receiver] = await pairOf(gateways[index]);
    const paid = await bodyOf(sender.pay(receiver, '1'), 201);
    const held = await bodyOf(sender.pay(receiver, '2').set('X-Forwarded-For', REVIEWED_ADDRESS), 202);
    expect(await answerOf(sender.pay(receiver, '98'))).toBe('422 insufficient_funds');

    // What one version began, the other ends.
    const other = officer.at(gateways[1 - index].addresses);
    await other.post(`/admin/transactions/${held.id}/approve`, REASON).expect(200);
    for (const { id } of [paid, held])
      await other.post(`/admin/transactions/${id}/reverse`, REASON).expect(201);

    await admin.post(`/admin/customers/${receiver.id}/close`).expect(200);
    expect(await fundsOf(sender)).toEqual(['100.00', '100.00']);
  });

  it('move money once per key, overdraw nothing and pass no cap', async () => {
    const [sender, receiver] = await pairOf(product, '25');
    const [capped, payee] = await pairOf(product, '10', 'KWD');
    const keyed = (index) =>
      at(index, sender)
        .pay(receiver, '1')
        .set('Idempotency-Key', `key ${index % 5}`);

    expect(tally(await times(30, keyed))).toEqual({ 201: 30 });
    expect(tally(await times(30, (index) => at(index, sender).pay(receiver, '1')))).toEqual({
      201: 20,
      '422 insufficient_funds': 10,
    });
    expect(tally(await times(10, (index) => at(index, capped).pay(payee, '1', { currency: 'KWD' })))).toEqual(
      { 201: 2, '422 fraud_declined': 8 },
    );

    await expectVerified();
  });

  it('share a logout', async () => {
    const customer = await product.customer();
    await customer.post('/auth/logout', { refresh_token: customer.refreshToken }).expect(204);
    for (const index of [0, 1]) await eventually(() => at(index, customer).get('/wallets').expect(401));
  });

  it('store nothing of a new kind, and the upgrade cannot be finished', async () => {
    // Its own services this time, so that the new routes are there.
    await runCurrent({
      Transaction__SecondApprovalAbove: 'USD:1000',
      Transaction__PendingExpiryMinutes: '1',
      Database__FinishUpgrade: 'true',
    });
    // A new officer, who is far from the limit.
    await product.signInStaff();
    const [[sender, receiver], closed] = await Promise.all([pairOf(product), product.customer()]);
    const paid = await bodyOf(sender.pay(receiver, '10'), 201);
    const held = await bodyOf(sender.pay(receiver, '2').set('X-Forwarded-For', REVIEWED_ADDRESS), 202);
    await bodyOf(office.setWallet('close', closed));
    const ledger = await product.service('transaction-client');
    const legs = [
      ['Fees', '-1'],
      ['Suspense', '1'],
    ].map(([account, amountMinor]) => ({ account, amountMinor, currency: 'USD' }));
    const stored = await readAll(product, []);

    await expect(command('migrate', '--finish')).rejects.toThrow(
      /cannot be finished while the last release is connected, as: .*transaction/,
    );
    const answers = await Promise.all(
      [
        office.reverse(paid, { amount: '1' }),
        office.reverse(paid, { force: true }),
        office.adjust(sender, '1'),
        product.deposit(sender, '1', { source: 'BankA' }),
        product.deposit(NOBODY, '1', { onRefusal: 'Suspense' }),
        product.deposit(sender, '1000.01'),
        sender.post(`/transactions/${held.id}/cancel`),
        office.act('cancel', held),
        office.restrict({ customerId: sender.id }),
        office.setWallet('reopen', closed),
        office.reverse(paid, { refundFee: true }),
        office.setFee('Transfer', { fixed: '1' }),
        sender.withdraw('1'),
        closed.post('/customers/me/close'),
        (await consoleLogin(product)).post('/customers/me'),
        product.admin.post(`/admin/customers/${before.closed.id}/erase`),
        sender.post('/payment-requests', { amount: '1', currency: 'USD' }),
        payoutStep(
          await product.service('payments-client'),
          'reverse',
          (await sender.all('/transactions')).at(-1),
        ),
        ...[{ appliesTo: ['Withdrawal'] }, { maxCount: 0 }, { requiredKycStatus: 'Enterprise' }].map((more) =>
          office.tryRule({ kind: 'Velocity', windowSeconds: 1, maxCount: 1, currency: 'TRY', ...more }),
        ),
        ledger.post('/internal/wallets/postings/legs', {
          items: [{ action: 'post', transactionId: randomUUID(), force: false, legs }],
        }),
      ].map(answerOf),
    );

    expect(answers).toEqual(Array(22).fill('409 upgrade_unfinished'));
    const { lists } = await readAll(product, []);
    for (const path of ['/admin/transactions', '/admin/wallets'])
      expect(lists[path]).toEqual(stored.lists[path]);
    await product.officer
      .post(`/admin/wallets/${(await receiver.wallet()).id}/freeze`, { reason: 'During the upgrade' })
      .expect(200);
    expect(await product.support.all('/admin/wallets/restrictions')).toEqual([]);
  });

  it('let a released process start again', async () => {
    await (await stack.replica('wallet', TEST_SETTINGS)).process.stop();
  });
});

describe('once the released processes are gone and the upgrade is finished,', () => {
  beforeAll(async () => {
    await Promise.all(survivors.processes.map((child) => child.stop()));
    const applied = await eventually(() => command('migrate', '--finish'));
    expect(applied).toContain(
      'wallet: applied 0003-finish-legs\ntransaction: applied 0003-finish-corrections, 0010-finish-received',
    );
    await product.signInStaff();
  });

  it('old postings are reversed in part, with no restart, and are in the trial balance', async () => {
    const { payer, sent } = before;
    const [oldDeposit] = await product.support.all('/admin/transactions', {
      reference: 'bank 1',
      type: 'Deposit',
    });
    const [oldTransfer] = await product.support.all('/admin/transactions', {
      currency: 'JPY',
      type: 'Transfer',
    });

    const booked = await office.booked(() => office.reverse(oldDeposit, { amount: '0.50' }).expect(201));
    await office
      .act('approve', await bodyOf(office.reverse(oldTransfer, { force: true }), 202), product.admin)
      .expect(200);

    expect([booked, await payer.balance('JPY')]).toEqual([{ Customers: -50, Settlement: 50 }, '100']);
    expect((await sent.find(({ id }) => id === oldDeposit.id).send()).body.reversedAmount).toBe('0.50');
    const wallets = await product.support.all('/admin/wallets', { currency: 'USD' });
    const inWallets = wallets.reduce((sum, { balance }) => sum + minorOf(balance), 0n);
    expect(await office.books()).toMatchObject({ Customers: inWallets, Settlement: -inWallets });
    expect(await office.books('USD', { at: oldDeposit.completedAt })).toMatchObject({
      Customers: SEEDED_MINOR + 100_050n,
      Settlement: -SEEDED_MINOR - 100_050n,
    });
    expect(
      (await product.support.all('/admin/wallets/accounts/Settlement/entries', { currency: 'USD' })).at(-3),
    ).toMatchObject({
      transactionId: oldDeposit.id,
      balanceAfter: '-3000.50',
      type: null,
    });
  });

  it('each freeze that is in force has become a restriction, with its reason', async () => {
    const restrictions = await product.support.all('/admin/wallets/restrictions');

    expect(restrictions).toMatchObject([
      { reason: 'During the upgrade' },
      { reason: 'By the release', isFreeze: true },
      { ...REASON, customerId: before.emptied.id },
    ]);
    expect((await bodyOf(office.setWallet('reopen', before.emptied))).status).toBe('Frozen');
    await office.lift(restrictions[1]).expect(200);
    expect((await before.payee.wallet('JPY')).status).toBe('Active');
    await expectVerified();
  });

  it('a customer process with only its released addresses is ready, and names those that it lacks', async () => {
    const [port] = await freePorts(1);
    const env = { ...envOf('customer'), Customer__Port: String(port), Transaction__Url: '', Fraud__Url: '' };
    current.push(new AppProcess(['customer'], { cwd: stack.dir, logFile: stack.addresses.logFile, env }));
    await current.at(-1).ready;
    const addresses = { ...product.addresses, gatewayUrl: `https://127.0.0.1:${port}` };
    const customer = (await product.customer()).at(addresses);

    await customer.get('~/health/ready').expect(200);
    await customer.get('/customers/me').expect(200);
    for (const request of [customer.get('/customers/me/export'), customer.post('/customers/me/close')])
      expect(await bodyOf(request, 409)).toMatchObject({
        code: 'module_not_configured',
        detail: expect.stringContaining('Transaction__Url'),
      });
    const erasure = product.admin.at(addresses).post(`/admin/customers/${before.closed.id}/erase`);
    expect((await bodyOf(erasure, 409)).detail).toContain('Fraud__Url');
  });

  it('an erasure reaches what the release stored of a customer who acted as staff', async () => {
    const { id, firstName, lastName, email, phoneNumber } = before.acting;
    const holders = () => tablesWith(product, [firstName, lastName, email, phoneNumber]);
    expect(await holders()).toEqual(
      [...SERVICES.map((name) => `${name}.audit`), 'customer.customers'].sort(),
    );

    for (const step of ['close', 'erase'])
      await product.admin.post(`/admin/customers/${id}/${step}`).expect(200);

    expect(await holders()).toEqual([]);
  });

  it('no event has been written, and events start when an operator turns them on', async () => {
    const outboxes = ['customer', 'transaction', 'wallet'].map((schema) => `select from ${schema}.outbox`);
    expect(
      await product.sql(
        `${outboxes.join(' union all ')} union all select from pg_namespace where nspname = 'events'`,
      ),
    ).toEqual([]);
    expect((await bodyOf(product.support.get('/admin/events'), 404)).detail).toContain('Events__Enabled');

    mail = await startMailCatcher();
    expect(await provision()).toContain('add the client events-client');
    const [port] = await freePorts(1);
    const on = {
      Events__Enabled: 'true',
      Events__Port: String(port),
      Events__Url: `https://127.0.0.1:${port}`,
    };
    await runCurrent(on);
    const env = {
      ...envOf('wallet'),
      ...on,
      ...parse(readFileSync(join(stack.dir, 'logins/eventsservice.env'))),
    };
    current.push(new AppProcess(['events'], { cwd: stack.dir, logFile: stack.addresses.logFile, env }));
    await current.at(-1).ready;
    await product.signInStaff();
    const deposit = await bodyOf(product.deposit(before.payer, '1'), 201);

    expect(await new FeedReader(product.support).until('transaction.completed', deposit)).toHaveLength(1);
    const plain = await bodyOf(
      product.admin.post('/admin/webhooks', { url: `http://127.0.0.1:${port}` }),
      400,
    );
    expect(plain.detail).toContain('https:// URL in production');
  });

  it('old customers sign in to the app after provision, at a gateway that is told to serve it', async () => {
    const { gatewayUrl } = stack.addresses;
    await current[0].stop();
    const env = { ...envOf('gateway'), Web__Apps: 'app', Web__AppOrigin: gatewayUrl };
    current[0] = new AppProcess(['gateway'], { cwd: stack.dir, logFile: stack.addresses.logFile, env });
    await current[0].ready;

    expect(await userAfterSignIn(gatewayUrl, 'app', before.payer, stack.ca)).toMatchObject({
      roles: ['wf-customer'],
    });
  });

  it('old customers sign in and get mail after provision, staff need a code if asked for, and a repeat changes nothing', async () => {
    const payer = await product.signIn(before.payer);
    await product.anonymous.post('/auth/password-reset', { email: payer.email }).expect(202);
    expect(await linkMailedTo(mail, payer.email, /Update Your Account/)).toContain(
      stack.addresses.gatewayUrl,
    );
    expect(await provision()).toBe('Nothing to change.\n');

    expect(await provision({ Keycloak__StaffSecondFactor: 'true' })).toContain('make staff set up a code');
    for (const child of current) child.signal('SIGHUP');

    await eventually(async () =>
      expect(await answerOf(product.admin.get('/admin/wallets'))).toBe(
        '401 insufficient_user_authentication',
      ),
    );
    await payer.get('/wallets').expect(200);
    expect(await provision({ Keycloak__StaffSecondFactor: 'true' })).toBe('Nothing to change.\n');
  });

  it('the release neither starts nor, had it been idle, writes', async () => {
    await expect(stack.replica('transaction', TEST_SETTINGS)).rejects.toThrow('0003-finish-corrections');

    for (const [module, update] of [
      ['wallet', "wallets set status = 'Active'"],
      ['transaction', 'transactions set attempts = 0'],
      ['customer', 'customers set closing = null'],
    ]) {
      const write = product.sql(
        `set application_name = '${module}-module'; update ${module}.${update} where false`,
      );
      await expect(write).rejects.toThrow('the upgrade is finished');
    }
  });
});
