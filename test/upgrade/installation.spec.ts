import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'dotenv';
import { type AppName, freePorts } from '@app/dev-stack';
import { BUILD_WITHIN_MS, buildRelease } from '../../bench/release.builder';
import { eventually, type Product } from '../harness';
import { tablesWith } from '../harness/accounts';
import {
  answerOf,
  backOffice,
  bodyOf,
  fundsOf,
  idsOf,
  minorOf,
  payoutStep,
  REASON,
} from '../harness/back-office';
import { runVerify } from '../harness/command.runner';
import { FeedReader } from '../harness/events';
import { linkMailedTo } from '../harness/login.page';
import { readPage } from '../harness/manual';
import { describeUnlessShort } from '../harness/run.settings';
import { userAfterSignIn } from '../harness/web.login';
import { OldInstallation, SERVICES } from './old.installation';
import { fill, fillFormat2, readAll } from './released.data';
import { leaveUnfinished } from './unfinished.work';

const APPS: AppName[] = ['gateway', ...SERVICES];
const EVENTS_ON = { Events__Enabled: 'true', Webhooks__AllowedNetworks: '127.0.0.1' };
const CHANGELOG = readPage('CHANGELOG.md');
const STEPS = /### Upgrade steps(.*?)###/s
  .exec(CHANGELOG)[1]
  .split(/^\d\. /m)
  .slice(1);
const NO_SECOND_FACTOR = parse(/To put it off, give `provision` `(.*?)`/.exec(CHANGELOG)[1]);

function testsOf(madeBy: 1 | 2, ranLast: 1 | 2) {
  const isFormat2 = madeBy === 2;
  const [apps, settings] = isFormat2 ? [[...APPS, 'events' as const], EVENTS_ON] : [APPS, {}];
  const old = new OldInstallation();
  const office = backOffice(() => product);
  /** As a released script runs it, with connection strings alone; and with the keys, once the old rows have been sealed. */
  async function expectVerified() {
    expect(await old.command('verify')).toContain('The ledger is balanced');
    await eventually(async () => {
      const { code, output } = await runVerify(old.stack, 90_000);
      expect([code, output.trim().split('\n').slice(1)]).toEqual([
        0,
        [expect.stringMatching(/^Checked the seals of customer, wallet, transaction, fraud/)],
      ]);
    }, 120_000);
  }
  let product: Product, before;

  beforeAll(async () => {
    await old.create(madeBy);
    await old.restart(apps, settings, await buildRelease(madeBy));
    product = await old.product.signInStaff();
    const data = await fill(product);
    const more = isFormat2 && (await fillFormat2(product, data.sent));
    if (ranLast !== madeBy) await old.restart(apps, settings, await buildRelease(ranLast));
    const readers = [data.payer, data.payee, data.frozen, ...(more ? [more.owner] : [])];
    before = {
      ...data,
      ...more,
      readers,
      read: await readAll(product, readers, isFormat2),
      firstPage: await bodyOf(data.payer.get('/transactions').query({ limit: 2, type: 'Transfer' })),
    };
  }, BUILD_WITHIN_MS);
  afterAll(() => old.stop());

  it('refuses to migrate beside the old processes, and names them', async () => {
    const cause = /another version uses it, as "[^"]*-module"/;

    await expect(old.command('migrate')).rejects.toThrow(cause);
    const beside = { ...NO_SECOND_FACTOR, Wallet__Port: String(await freePorts(1)) };
    await expect(old.start('wallet', beside)).rejects.toThrow('Seals__Key is required');
    await expect(old.start('wallet', { ...beside, Seals__Enabled: 'false' })).rejects.toThrow(
      /another version uses it/,
    );

    await before.payer.get('/wallets').expect(200);
  });

  it("is ready after the changelog's steps, and then wants a second factor of staff unless it is told otherwise", async () => {
    for (const step of STEPS) {
      const args = /`wallet-framework (.*?)`/.exec(step)?.[1].split(' ') ?? [];
      if (step.startsWith('Stop every process'))
        before.unfinished = await leaveUnfinished(product, old.processes);
      if (args[0] === 'provision') await old.administer(args);
      if (args[0] === 'serve') await old.restart(apps, settings);
      if (args[0] === 'verify') await expectVerified();
    }

    await product.anonymous.get('~/health/ready').expect(200);
    await before.payer.get('/wallets').expect(200);
    expect(await answerOf(product.admin.get('/admin/wallets'))).toBe('401 insufficient_user_authentication');
    await old.administer(['provision'], NO_SECOND_FACTOR);
    for (const child of old.processes) child.signal('SIGHUP');
    for (const area of ['customers', 'wallets', 'transactions', 'fraud', ...(isFormat2 ? ['webhooks'] : [])])
      await eventually(() => product.admin.get(`/admin/${area}/audit`).expect(200));
    expect(await old.administer(['provision'])).not.toMatch(/second factor.*on|make staff set up/);
  }, 600_000);

  it('reads everything as it was', async () => {
    const { lists, statements } = await readAll(product, before.readers, isFormat2);

    for (const [path, listed] of Object.entries<{ type?: string; status?: string }[]>(before.read.lists)) {
      // Only format 1 shows customers a reversal that failed.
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

  it('reverses old postings in part, and has them in the trial balance and the totals', async () => {
    const [deposit] = await product.support.all('/admin/transactions', {
      reference: 'bank 1',
      type: 'Deposit',
    });

    const booked = await office.booked(() => office.reverse(deposit, { amount: '0.50' }).expect(201));

    expect(booked).toEqual({ Customers: -50, Settlement: 50 });
    const wallets = await product.support.all('/admin/wallets', { currency: 'USD' });
    const inWallets = wallets.reduce((sum, { balance }) => sum + minorOf(balance), 0n);
    expect(await office.books()).toMatchObject({ Customers: inWallets, Settlement: -inWallets });
    expect(await office.books('USD', { at: deposit.completedAt })).toMatchObject({ Customers: 100_050n });
    const { items } = await bodyOf(product.support.get('/admin/transactions/summary?currency=JPY'));
    expect(items.map(({ type, amount }) => `${type} ${amount}`)).toEqual(['Deposit 100', 'Transfer 1']);
  });

  it('keeps a reference used that failed before the upgrade', async () => {
    expect(await answerOf(product.deposit(before.frozen, '1', { reference: 'bank 2' }))).toBe(
      '422 wallet_frozen',
    );
  });

  it('has a restriction for each freeze that is in force, with its reason', async () => {
    const [restriction] = await product.support.all('/admin/wallets/restrictions', {
      walletId: (await before.payee.wallet('JPY')).id,
    });

    expect(restriction).toMatchObject({ reason: 'Before the upgrade', isFreeze: true });
    expect((await bodyOf(office.setWallet('reopen', before.emptied))).status).toBe('Frozen');
    await office.lift(restriction).expect(200);
    expect((await before.payee.wallet('JPY')).status).toBe('Active');
  });

  it('erases what was stored of a customer who acted as staff', async () => {
    const { id, firstName, lastName, email, phoneNumber } = before.acting;
    const holders = () => tablesWith(product, [firstName, lastName, email, phoneNumber]);
    const trails = isFormat2 ? [] : SERVICES.map((name) => `${name}.audit`);
    expect(await holders()).toEqual([...trails, 'customer.customers'].sort());

    for (const step of ['close', 'erase'])
      await product.admin.post(`/admin/customers/${id}/${step}`).expect(200);

    expect(await holders()).toEqual([]);
  });

  if (isFormat2)
    it('carries on with old payouts, suspense, approvals, requests, fees, debts and events', async () => {
      const { owner, debtor, withFee, claimed, unclaimed, inSuspense, waiting, request } = before;
      const adapter = await product.service('payments-client');
      const balance = minorOf(await owner.balance('EUR'));

      await payoutStep(adapter, 'settle', claimed).expect(200);
      for (const step of ['claim', 'fail'] as const) await payoutStep(adapter, step, unclaimed).expect(200);
      await office.assign(inSuspense, owner).expect(201);
      await office.act('approve', waiting, product.admin).expect(200);
      await owner.post(`/payment-requests/${request.id}/pay`).expect(201);
      await office.reverse(withFee, { refundFee: true }).expect(201);

      expect(minorOf(await owner.balance('EUR')) - balance).toBe(
        -10_25n + 30_00n + 5000_00n - 1_25n + 15_25n,
      );
      expect(idsOf(await product.support.all('/admin/wallets', { inDebt: true }))).toEqual([
        (await debtor.wallet('EUR')).id,
      ]);
      const feed = new FeedReader(product.support);
      await feed.until('transaction.completed', claimed);
      await expectVerified();
    });

  if (ranLast === 1)
    it('gains events, mail and the app when an operator turns them on', async () => {
      const { gatewayUrl } = product.addresses;
      const mail = { Mail__Url: old.mail.url, Mail__From: 'wallet@example.com' };
      await old.administer(['provision', '--env-dir', 'logins', '--split'], mail);
      const [port] = await freePorts(1);
      const on = { ...EVENTS_ON, Events__Port: String(port), Events__Url: `https://127.0.0.1:${port}` };
      await old.restart(APPS, { ...on, Web__Apps: 'app', Web__AppOrigin: gatewayUrl });
      await old.start('events', {
        ...on,
        ...parse(readFileSync(join(old.stack.dir, 'logins/eventsservice.env'))),
      });

      const deposit = await bodyOf(product.deposit(before.payer, '1'), 201);
      await product.anonymous.post('/auth/password-reset', { email: before.payer.email }).expect(202);

      expect(await new FeedReader(product.support).until('transaction.completed', deposit)).toHaveLength(1);
      expect(await linkMailedTo(old.mail, before.payer.email, /Get back into/)).toContain(gatewayUrl);
      expect(await userAfterSignIn(gatewayUrl, 'app', before.payer, old.stack.ca)).toMatchObject({
        roles: ['wf-customer'],
      });
    }, 300_000);

  it('keeps each old module from starting', async () => {
    const root = await buildRelease(ranLast);
    await old.restart([]);

    for (const app of apps.slice(1))
      await expect(old.start(app, settings, root)).rejects.toThrow(
        /previously executed migration .* is missing|a later version has migrated it/,
      );
  });
}

describe.each([1, 2] as const)('on an installation of format %i, this code', (format) =>
  testsOf(format, format),
);
describeUnlessShort()('on an installation of format 1, half upgraded to format 2, this code', () =>
  testsOf(1, 2),
);
