import { readFileSync } from 'node:fs';
import type { Browser } from 'playwright-core';
import {
  eventually,
  ownProduct,
  PASSWORD,
  type Product,
  TEST_SETTINGS,
  times,
  WITH_EVENTS,
} from '../harness';
import { backOffice, bodyOf, pairOf } from '../harness/back-office';
import { act, begin, buttonsOf, choose, click, finish, rowsOf } from '../harness/console.steps';
import { allCollected, receivers } from '../harness/events';
import { exchange, RATES, rateTerms } from '../harness/exchange.desk';
import { HURRIED, launchChromium, staffPerson, WebPage } from '../harness/web.page';

const MARKUP = '<img src=x onerror=alert(1)><b>bold</b>';
const KYC_RULE = {
  kind: 'KycLevel',
  action: 'Review',
  requiredKycStatus: 'IdentityVerified',
  maxAmount: '100',
  currency: 'USD',
};

let running: Awaited<ReturnType<typeof ownProduct>>, product: Product, browser: Browser;
let admin: WebPage, officer: WebPage, support: WebPage;
let expectedFaults: RegExp | undefined;
const office = backOffice(() => product);

beforeAll(async () => {
  [browser, running] = await Promise.all([
    launchChromium(),
    ownProduct('monolith', { ...WITH_EVENTS, ...HURRIED }),
  ]);
  product = running.product;
  [admin, officer, support] = await Promise.all(
    ['admin', 'officer', 'support'].map(async (role) => {
      const person = await staffPerson(product, [`wf-${role}`], { email: `${role}@bank.example` });
      const web = await WebPage.open(browser, product, 'console', { timezoneId: 'Asia/Tokyo' });
      return web.signIn(person, '/rules');
    }),
  );
});
afterEach(() => {
  const faults = [admin, officer, support].flatMap((web) => web.faults.splice(0));
  const unexpected = faults.filter((fault) => !expectedFaults?.test(fault));
  expectedFaults = undefined;
  expect(unexpected).toEqual([]);
});
afterAll(() => Promise.all([browser?.close(), running?.sandbox.stop()]));

describe('fraud rules in the console', () => {
  it('has a form for each kind, which says what the rule will do and keeps what was refused', async () => {
    expectedFaults = /status of 400.*fraud\/rules/;
    const add = async (choices: Record<string, string>, fields: Record<string, string>) => {
      await officer.press('Add a rule');
      await choose(officer, choices);
      await officer.fill(fields);
    };
    await officer.shows('No rules yet');

    await add(
      { Currency: 'USD', 'For customers below': 'Identity verified' },
      { 'Largest amount': '1,000.5', Name: MARKUP },
    );
    await officer.shows(
      'Transfers and withdrawals above $1,000.50 by a customer whose KYC status is below “Identity verified” are held',
    );
    await finish(officer, 'Add rule');
    await add({ Kind: 'New account limit', Currency: 'JPY' }, { 'Largest amount': '5000', Days: '7' });
    await finish(officer, 'Add rule');
    await add({ Kind: 'Risky hours', From: '22:00', Until: '05:59' }, {});
    await finish(officer, 'Add rule');
    await add({ Kind: 'Velocity limit', Currency: 'EUR', Unit: 'hours' }, { Period: '2' });
    await officer.press('Add rule');
    await officer.shows('Fill in “Largest total” or “Most payments”.');
    await officer.fill({ 'Most payments': '5', Period: '9000' });
    await officer.press('Add rule');
    await officer.shows('Enter a whole number from 1 to 8,784.');
    await officer.fill({ Period: '2' });
    await officer.page.getByLabel('Withdrawals', { exact: true }).uncheck();
    await officer.check('rule-form');
    await finish(officer, 'Add rule');
    await add({ Kind: 'Blocked address' }, { 'IP address': '203.0.113', Ends: '2099-01-01T09:00' });
    await officer.page.getByLabel('Decline').check();
    await officer.press('Add rule');
    await officer.shows('must be an IP address or a CIDR range');
    await officer.fill({ 'IP address': '203.0.113.0/24' });
    await finish(officer, 'Add rule');

    const rules = await product.support.all('/admin/fraud/rules');
    expect(rules).toMatchObject([
      {
        kind: 'BlockedIp',
        action: 'Decline',
        ipAddress: '203.0.113.0/24',
        expiresAt: '2099-01-01T00:00:00.000Z',
      },
      {
        kind: 'Velocity',
        windowSeconds: 7200,
        maxCount: 5,
        maxAmount: null,
        appliesTo: ['Transfer'],
      },
      { kind: 'RiskyHour', startHour: 22, endHour: 5, timeZone: 'Asia/Tokyo' },
      { kind: 'AccountAge', minAccountAgeDays: 7, maxAmount: '5000', currency: 'JPY' },
      { ...KYC_RULE, maxAmount: '1000.50', description: MARKUP },
    ]);
    await officer.goto('/rules');
    await officer.shows(MARKUP);
    expect((await officer.text()).match(/Leaves withdrawals open/g)).toHaveLength(1);
    await officer.check('rules');
    for (const { id } of rules) await office.changeRule(id, { isActive: false }).expect(200);
  });

  it("draws the form of a plugin's kind, whose field has the name of another kind's, and says what becomes of a deposit", async () => {
    const { page } = officer;
    const { items } = await bodyOf(product.support.get('/admin/fraud/kinds'));
    const fields = [
      { name: 'windowSeconds', label: 'Lowest score', input: 'integer', isOptional: false },
      { name: 'list', label: 'List', input: 'choice', isOptional: true, choices: ['Sanctions'] },
    ];
    const kind = {
      name: 'Screening',
      title: 'Name screening',
      about: 'Asks.',
      plugin: 'lists',
      needsOneOf: [],
      fields,
    };
    await page.route('**/fraud/kinds', (route) => route.fulfill({ json: { items: [...items, kind] } }));
    await page.route('**/previews', (route) =>
      route.fulfill({ json: { sentence: route.request().postData() } }),
    );
    await officer.goto('/rules');
    await officer.press('Add a rule');

    await choose(officer, { Kind: 'New destination limit' });
    expect(await page.getByLabel('Transfers', { exact: true }).isChecked()).toBe(false);
    await choose(officer, { Kind: 'Velocity limit' });
    await choose(officer, { Kind: 'Name screening', List: 'Sanctions' });
    expect(await page.getByLabel('Lowest score').inputValue()).toBe('');
    await officer.fill({ 'Lowest score': '-80' });
    await page.getByLabel('Deposits', { exact: true }).check();

    await officer.shows(/From the plugin “lists”.*either choice sends its money to Suspense/);
    await officer.shows(
      '{"windowSeconds":-80,"list":"Sanctions","kind":"Screening","action":"Review","appliesTo":["Transfer","Withdrawal","Deposit"]',
    );
    await officer.check('plugin-rule-form');
    await page.unrouteAll();
  });

  it('shows where a rule fired, and edits, deactivates and activates it with a reason', async () => {
    const { id } = await office.rule({ ...KYC_RULE, description: 'Large first payments' });
    const [sender, receiver] = await pairOf(product, '500');
    await sender.pay(receiver, '150').expect(202);
    await officer.goto(`/rules/${id}`);
    await officer.shows(/Where it fired.*\$150\.00 In review/);
    await officer.check('rule');

    await act(officer, 'Edit', { 'Largest amount': '200', Reason: 'Too many reviews' }, 'Save rule');
    await officer.shows('Transfers and withdrawals above $200.00');
    await officer.press('Deactivate');
    await officer.shows('What it has already held stays in review');
    await finish(officer, 'Deactivate rule');
    await act(officer, 'Activate', { Reason: 'Needed after all' }, 'Activate rule');

    expect((await office.trail('fraud', id)).slice(1)).toMatchObject([
      {
        reason: 'Too many reviews',
        after: { ...KYC_RULE, maxAmount: '200.00', description: 'Large first payments' },
      },
      { reason: null, after: { isActive: false } },
      { reason: 'Needed after all', after: { isActive: true } },
    ]);
  });

  it('does not call a rule active whose end has passed', async () => {
    const { id } = await office.rule({
      kind: 'BlockedIp',
      ipAddress: '203.0.113.9',
      expiresAt: '2020-01-01T00:00:00Z',
      isActive: false,
    });
    await officer.goto(`/rules/${id}`);
    await act(officer, 'Activate', {}, 'Activate rule');
    await officer.shows('The rule is past its end, so it applies to nothing.');
  });

  it("does not undo a colleague's change", async () => {
    expectedFaults = /status of 409/;
    const { id } = await office.rule(KYC_RULE);
    await officer.goto(`/rules/${id}`);
    await begin(officer, 'Edit', { Name: 'Mine' });
    await office.changeRule(id, { maxAmount: '50' }).expect(200);

    await click(officer, 'Save rule');

    await officer.shows('Someone has changed this since you opened it');
    await officer.check('rule-stale');
    expect(await bodyOf(product.support.get(`/admin/fraud/rules/${id}`))).toMatchObject({
      maxAmount: '50.00',
      description: null,
    });
  });

  it('gives support a dry run in words, which leads to the rule, and nothing to change', async () => {
    await office.rule(KYC_RULE);
    const { customerNumber } = await product.customer();
    await support.shows('Dry run');
    expect(await buttonsOf(support)).toEqual([]);
    await support.press('Dry run');
    await choose(support, { Currency: 'USD' });

    await support.fill({ 'customer number': customerNumber, Amount: '100' });
    await support.press('Check');
    await support.shows('It would be approved');
    await support.fill({ Amount: '100.01' });
    await support.shows('No verdict yet');
    await support.press('Check');

    await support.shows('It would be held for review Transfers and withdrawals above $100.00');
    await support.check('dry-run');
    await support.press('Open the rule');
    await support.shows('It has not fired yet');
    expect(await buttonsOf(support)).toEqual([]);
  });
});

describe('a rule on deposits', () => {
  it('sends the money to Suspense, in a dry run and in fact, and is named there', async () => {
    const customer = await product.customer();
    const { id, sentence } = await office.rule({ ...KYC_RULE, appliesTo: ['Deposit'] });
    await support.goto('/rules/dry-run');
    await choose(support, { Type: 'Deposit', Currency: 'USD' });
    await support.fill({ 'customer number': customer.customerNumber, Amount: '101', 'Payer’s name': 'Bo' });
    await support.press('Check');
    await support.shows(`It would go to Suspense ${sentence}`);
    await support.check('dry-run-deposit');

    const deposit = await bodyOf(product.deposit(customer, '101', { onRefusal: 'Suspense' }), 201);
    await office.changeRule(id, { isActive: false }).expect(200);
    await support.goto(`/transactions/${deposit.id}`);
    await support.shows('$101.00 is in Suspense. A fraud rule stopped it.');
    await support.shows(sentence);
  });
});

describe('fees in the console', () => {
  it('lets only an admin set and remove one, with an example that is what a customer is quoted', async () => {
    const [sender, { customerNumber }] = await pairOf(product);
    const transfer = { receiverCustomerNumber: customerNumber, amount: '12.50', currency: 'USD' };
    const quote = () => bodyOf(sender.post('/transactions/quote', transfer));
    await admin.goto('/fees');
    await admin.press('Set the fee for transfers in USD');
    await admin.fill({ 'Fixed part': '0.25', Percentage: '1.505', 'At least': '6', 'At most': '5' });
    await admin.press('Set fee');
    await admin.shows(/at most two decimal places.*The least cannot be above the most/);

    await admin.fill({ Percentage: '1,5', 'At least': '', 'For example': '12.50' });
    await admin.shows('Fee $0.44 They pay $12.94');
    await admin.check('fee-form');
    await finish(admin, 'Set fee');

    expect(await quote()).toMatchObject({ fee: '0.44', total: '12.94' });
    await officer.goto('/fees');
    await officer.shows('$0.25 + 1.5%, at most $5.00 $1.75 on $100.00');
    expect(await buttonsOf(officer)).toEqual([]);
    await admin.check('fees');
    await admin.page.setViewportSize({ width: 360, height: 740 });
    await admin.check('fees-phone');
    const table = admin.page.getByRole('group', { name: 'Transfer fees' });
    expect(await table.evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
    await admin.page.setViewportSize({ width: 1280, height: 800 });
    await act(admin, 'Remove the fee for transfers in USD', {}, 'Remove fee');
    expect(await quote()).toMatchObject({ fee: '0.00' });
    await admin.goto('/audit');
    await admin.shows(/Removed a fee Fee for transfers in USD.*Set a fee Fee for transfers in USD/);
  });
});

describe('exchange in the console', () => {
  it('takes a rate through a second officer, shows the position, and reverses an exchange whole', async () => {
    expectedFaults = /status of 409/;
    await admin.goto('/rates');
    await begin(admin, 'Set the rate for EUR', { 'EUR for 1 USD': '0.8', Margin: '1' });
    await admin.shows('1 USD = 0.8 EUR, and so 1 EUR = 1.25 USD. There is no present rate');
    await finish(admin, 'Set rate');
    await admin.shows('Waiting for a second officer');
    expect(await buttonsOf(admin)).not.toContain('Approve');

    await officer.goto('/queues');
    await officer.press('A rate for EUR');
    await begin(officer, 'Approve the rate for EUR');
    await product.admin.put(`${RATES}/EUR`, rateTerms('0.9', 100)).expect(202);
    await click(officer, 'Approve rate');
    await officer.shows('Someone has changed this since you opened it');
    await finish(officer, 'Go back');
    await officer.shows('1 USD = 0.9 EUR');
    await act(officer, 'Approve the rate for EUR', {}, 'Approve rate');

    const customer = await product.customer({ funds: '100' });
    const { body: made } = await exchange(customer, { amount: '100' });
    await admin.goto('/rates');
    await admin.shows(/EUR -€89\.10 -\$99\.00 .*Together, at the middle rates \+\$1\.00/);
    await begin(admin, 'Change the rate for EUR', { 'EUR for 1 USD': '1.08' });
    await admin.shows('That is 20% above the present rate, 1 USD = 0.9 EUR.');
    await admin.check('rate-form');
    await finish(admin, 'Set rate');
    await admin.shows('Waiting for a second officer');
    await admin.check('rates');
    await act(admin, 'Reject the rate for EUR', {}, 'Reject rate');
    await act(admin, 'Remove the rate for EUR', {}, 'Remove rate');
    await admin.goto('/audit');
    await admin.shows(
      /Removed an exchange rate Rate for EUR.*Rejected an exchange rate.*Approved an exchange rate/,
    );

    await officer.goto(`/transactions/${made.id}`);
    await officer.shows(/Exchange of \$100\.00 for €89\.10.*EUR wallet.*\+€89\.10/);
    await officer.check('exchange');
    await act(officer, 'Reverse', { Reason: 'Wrong rate' }, 'Review', 'Reverse');
    expect([await customer.balance(), await customer.balance('EUR')]).toEqual(['100.00', '0.00']);
  }, 180_000);
});

describe('balance limits', () => {
  it('keeps a deposit over the limit in Suspense, tells the customer, and lets an officer assign it once they are verified', async () => {
    expectedFaults = /status of 422.*assign/;
    const customer = await product.customer({ funds: '40' });
    const key = '“Email verified” in USD';
    await admin.goto('/limits');
    await act(admin, `Set the limit for ${key}`, { 'Largest balance': '150' }, 'Set limit');
    await admin.shows(/Unverified \$150\.00, inherited from “Email verified”.*Identity verified No limit/);
    await admin.check('limits');

    const app = await (await WebPage.open(browser, product, 'app')).signIn(customer, '/profile');
    await app.shows('Your balance limit is $150.00 There is room for $110.00 more.');
    await app.shows('After verification, there is no limit. To verify your identity, contact support.');
    await app.check('limit');

    await officer.goto(`/customers/${customer.id}`);
    await begin(officer, 'Move money > Record a deposit', {
      Amount: '110.01',
      Reference: 'over-limit',
      'Payer’s name': MARKUP,
    });
    await officer.check('deposit-form');
    await finish(officer, 'Review', 'Deposit');
    const [deposit] = await product.support.all('/admin/transactions?reference=over-limit');
    await officer.goto(`/transactions/${deposit.id}`);
    await officer.shows('$110.01 is in Suspense. It would have taken the wallet over its balance limit.');
    await officer.shows('Limit $150.00 Balance $40.00 The money does not fit.');
    await officer.shows(`Payer ${MARKUP}`);
    await officer.check('over-limit');
    await begin(officer, 'Assign', { Reason: 'Too early' });
    await click(officer, 'Review');
    await click(officer, 'Assign');
    await officer.shows('That would take the wallet over its balance limit.');

    await officer.goto(`/customers/${customer.id}`);
    await begin(officer, 'Change KYC');
    await choose(officer, { 'KYC status': 'Identity verified' });
    await finish(officer, 'Change status');
    await officer.goto(`/transactions/${deposit.id}`);
    await officer.shows('Limit No limit Balance $40.00 The money fits now');
    await act(officer, 'Assign', { Reason: 'Verified' }, 'Review', 'Assign');

    expect(await customer.balance()).toBe('150.01');
    expect(app.faults).toEqual([]);
    await app.close();
    await act(admin, `Remove the limit for ${key}`, {}, 'Remove limit');
    await admin.goto('/audit');
    await admin.shows(
      new RegExp(`Removed a balance limit Limit for ${key}.*Set a balance limit Limit for ${key}`),
    );
  });
});

describe('webhooks in the console', () => {
  const receiverWith = receivers(() => product.admin);

  async function takeSecret() {
    const secret = await admin.page.getByText(/^whsec_/).innerText();
    await finish(admin, 'I have stored it');
    expect(await admin.page.content()).not.toContain(secret);
    return secret;
  }

  it('adds one and shows its secret once, and tests, rotates, edits, pauses and deletes it', async () => {
    const receiver = await receiverWith({ isActive: false, description: 'Data warehouse' });
    const url = `${receiver.url}/shop`;
    const stored = async () => (await product.admin.all('/admin/webhooks')).find((each) => each.url === url);
    await admin.goto('/webhooks');
    await admin.press('Add a webhook');
    await admin.fill({ URL: url });
    await admin.page.getByLabel('wallet.changed').check();
    await admin.check('webhook-form');
    await click(admin, 'Add webhook');
    await admin.shows('It is shown only this once');
    await admin.page.keyboard.press('Escape');
    await admin.check('webhook-secret');
    const first = await takeSecret();
    await admin.check('webhooks');

    await admin.press(url);
    await begin(admin, 'More > Rotate the secret');
    await click(admin, 'Rotate secret');
    const second = await takeSecret();
    await act(admin, 'Test', {}, 'Send test event');
    await admin.shows('The test event arrived. Answered 200');
    expect(second).not.toBe(first);
    for (const secret of [first, second])
      expect(receiver.verified(secret)).toMatchObject([{ type: 'webhook.test' }]);

    await act(admin, 'Edit', { Description: 'The shop' }, 'Save webhook');
    await act(admin, 'More > Pause', {}, 'Pause webhook');
    await admin.shows('Paused');
    expect(await stored()).toMatchObject({
      description: 'The shop',
      types: ['wallet.changed'],
      isActive: false,
    });
    await begin(admin, 'More > Delete');
    // Just after the page has polled its deliveries, so that no such request crosses the deletion.
    await admin.page.waitForResponse('**/deliveries?*');
    await finish(admin, 'Delete webhook');
    await admin.shows('Data warehouse');
    expect(await stored()).toBeUndefined();
  });

  it('shows why a delivery failed, and resumes, retries and replays', async () => {
    await allCollected(product);
    const receiver = await receiverWith({ types: ['customer.registered'] });
    receiver.answer = () => ({ status: 410 });
    await product.customer();
    await eventually(async () =>
      expect((await bodyOf(product.admin.get(receiver.path))).isActive).toBe(false),
    );
    await admin.goto(`/webhooks/${receiver.webhook.id}`);
    await admin.shows('It was disabled because it answered 410');
    await admin.check('webhook');
    await admin.press('1 try');
    await admin.shows('Answered 410');
    await admin.check('webhook-tries');
    await admin.press('Close');

    receiver.answer = () => ({});
    await act(admin, 'Resume', {}, 'Resume webhook');
    await receiver.until(2);
    await act(admin, 'Retry', {}, 'Send again');
    await receiver.until(3);
    await act(admin, 'More > Replay events', { Since: '2020-01-01T00:00' }, 'Replay');

    const all = await bodyOf(product.admin.get('/admin/events').query({ type: 'customer.registered' }));
    await receiver.until(3 + all.items.length);
    // The webhook ends with the test. Its page would go on asking for it, and may be asking now.
    await admin.page.goto('about:blank');
  });

  it('follows a webhook as it fails and works again, and lists a failed try under Failed', async () => {
    await allCollected(product);
    const receiver = await receiverWith({ types: ['customer.registered'] });
    receiver.answer = () => ({ status: 500 });
    await admin.goto(`/webhooks/${receiver.webhook.id}?status=Failed`);
    await admin.shows(/Active.*No deliveries/);

    await product.customer();
    await admin.shows(/Failing.*Retrying/);
    await admin.check('webhook-failing');
    // The third try is minutes away, so none is under way after the second.
    await admin.shows('2 tries');
    receiver.answer = () => ({});
    const [{ id }] = await product.admin.all(`${receiver.path}/deliveries`);
    await product.admin.post(`${receiver.path}/deliveries/${id}/retry`).expect(202);

    await admin.shows(/Active.*No deliveries/);
    await admin.page.goto('about:blank');
  });

  it('shows support the event feed, and not the webhooks', async () => {
    await product.customer({ funds: '77' });
    await allCollected(product);
    await support.goto('/events');
    await support.shows('customer.registered');
    await support.check('events');

    await choose(support, { Type: 'transaction.completed' });
    await rowsOf(support, 'Events').filter({ hasText: 'Deposit of $77.00' }).getByRole('button').click();

    await support.shows('"amount": "77.00"');
    expect(await rowsOf(support, 'Events').filter({ hasText: 'customer.' }).count()).toBe(0);
    await support.goto('/webhooks');
    await support.shows('Not for your role');
  });
});

describe('the books in the console', () => {
  it("shows the trial balance now and at a moment, and an account's entries and statement", async () => {
    const customer = await product.customer({ currency: 'KWD' });
    await product.deposit(customer, '1234.567', { currency: 'KWD', reference: 'bank-kwd-1' }).expect(201);
    await support.goto('/books');
    await support.shows(/KWD KWD 1,234\.567 -KWD 1,234\.567 .*? Zero/);
    await support.check('books');

    await support.fill({ Moment: '2020-01-01T09:00' });
    await support.press('Show at that time');
    await support.shows(/As it was on Jan 1, 2020, 9:00 AM.*KWD KWD 0\.000 KWD 0\.000/);
    expect(new URL(support.page.url()).searchParams.get('at')).toBe('2020-01-01T00:00:00.000Z');
    await support.press('Settlement');
    await support.shows(/Settlement account.*As it was on Jan 1, 2020, 9:00 AM.*No entries/);
    await support.check('account-past');
    await support.page.goBack();
    await support.shows('Trial balance');
    await support.press('Back to now');
    await support.press(/^-KWD\s1,234\.567/);
    await support.shows(/Settlement account.*bank-kwd-1/);
    await support.check('account');

    const [file] = await Promise.all([support.page.waitForEvent('download'), support.press('Download CSV')]);
    const lines = readFileSync(await file.path(), 'utf8')
      .trim()
      .split('\n');
    expect(lines.slice(1)).toEqual([expect.stringContaining('-1234.567,-1234.567,KWD')]);
  });

  it('reconciles only when an officer asks, and leads to a wallet that is wrong', async () => {
    const { id } = await (await product.customer({ funds: '10' })).wallet();
    const shift = (by: number) =>
      product.sql('update wallet.wallets set balance_minor = balance_minor + $1 where id = $2', [by, id]);
    const runs: string[] = [];
    officer.page.on(
      'request',
      (sent) =>
        sent.method() === 'POST' && sent.url().endsWith('wallets/reconciliations') && runs.push(sent.url()),
    );
    const reconcile = async () => {
      await act(officer, 'Check the ledger', {}, 'Start the check');
    };
    await officer.goto('/reconciliation');
    await officer.shows('Not checked yet');

    await reconcile();
    await officer.shows('The ledger is in order');
    await shift(1);
    await reconcile();

    await officer.shows('The ledger does not agree with itself').finally(() => shift(-1));
    await officer.page.reload();
    await officer.shows(/Last result.*The ledger does not agree with itself/);
    await officer.check('reconciliation');
    await officer.press(`Wallet ${id.slice(0, 8)}…${id.slice(-8)}`);
    await officer.page.waitForURL(`**/wallets/${id}`);
    expect(runs).toHaveLength(2);
    await support.goto('/reconciliation');
    await support.shows('Not for your role');
  });

  it('shows the last seal', async () => {
    await support.goto('/books');
    await support.shows('Nothing has been sealed yet');

    await product.customer({ funds: '1' });
    // This product seals once a day, by the time in a digest's id.
    await product.sql("update wallet.seal_digests set id = overlay(id::text placing '00' from 1)::uuid");

    const { head } = await eventually(
      async () =>
        (await product.support.all('/admin/wallets/seals'))[0] ?? Promise.reject(new Error('No block yet')),
    );
    await support.page.reload();
    await support.shows(head);
    await support.check('last-seal');
  });
});

describe('the audit trail in the console', () => {
  it("pages through all modules' records as one list, and filters them by the URL", async () => {
    const customer = await product.customer();
    await times(26, () => product.deposit(customer, '1').expect(201));
    await office.setWallet('freeze', customer);
    const trails = ['customers', 'wallets', 'transactions', 'fraud', 'webhooks'];
    const all = (await Promise.all(trails.map((trail) => product.admin.all(`/admin/${trail}/audit`)))).flat();
    const expected = all
      .map(({ createdAt }) => createdAt)
      .sort()
      .reverse();
    await admin.goto('/audit');
    await admin.check('audit');

    for (let start = 0; start < expected.length; start += 25) {
      if (start > 0) await admin.press('Next');
      const shown = () =>
        rowsOf(admin, 'Audit records')
          .locator('time')
          .evaluateAll((cells) => cells.map((cell) => cell.getAttribute('datetime')));
      await eventually(async () => expect(await shown()).toEqual(expected.slice(start, start + 25)));
    }
    expect(await admin.page.getByRole('button', { name: 'Next' }).isDisabled()).toBe(true);

    await admin.fill({ 'Who (email)': 'Nobody@bank.example' });
    await admin.page.keyboard.press('Enter');
    await admin.shows('No records');

    const { id } = await customer.wallet();
    await admin.goto(`/audit?subjectId=${id}`);
    await admin.press('Details');
    await admin.shows(/Froze a wallet.*Confirmed by phone.*status Active Frozen/);
    await admin.check('audit-record');
    await admin.press('Close');
    expect(await rowsOf(admin, 'Audit records').count()).toBe(1);
    await admin.press(`Wallet ${id.slice(0, 8)}…${id.slice(-8)}`);
    await admin.page.waitForURL(`**/wallets/${id}`);
    await officer.goto('/audit');
    await officer.shows('Not for your role');
  });
});

describe('with events and the bank off, the console', () => {
  it('says so in place of webhooks and the feed, and still lists the other trails', async () => {
    await office.rule(KYC_RULE);
    await Promise.all([admin, officer, support].map(({ page }) => page.goto('about:blank')));
    await Promise.all(running.processes.map((each) => each.stop()));
    await running.sandbox.runAll(TEST_SETTINGS);
    await admin.signIn({ email: 'admin@bank.example', password: PASSWORD }, '/webhooks');

    await admin.shows('Events and webhooks are off');
    await admin.check('events-off');
    await admin.press('Events');
    await admin.shows('Events Events and webhooks are off');
    await admin.press('Bank');
    await admin.shows('The bank module is off');
    await admin.press('Audit trail');
    await admin.shows('Added a fraud rule');
  });
});
