import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Browser, BrowserContextOptions } from 'playwright-core';
import { type Customer, eventually, newPerson, ownProduct, PASSWORD, type Product, times } from '../harness';
import { backOffice, bodyOf, fundsOf, NOBODY, payoutStep } from '../harness/back-office';
import {
  act,
  begin,
  buttonsOf,
  click,
  dialogOf,
  fill,
  finish,
  rowsOf,
  search,
} from '../harness/console.steps';
import { HURRIED, launchChromium, staffPerson, WebPage } from '../harness/web.page';

const UNKNOWN = 'We do not know yet if this went through';
const MARKUP = '<img src=x onerror=alert(1)><b>bold</b>';
const REASON = { Reason: 'Confirmed by phone' };

describe('the console, in Chromium', () => {
  let running: Awaited<ReturnType<typeof ownProduct>>, product: Product, browser: Browser;
  let admin: WebPage, officer: WebPage, support: WebPage;
  let ada: Customer, grace: Customer;
  let expectedFaults: RegExp | undefined;
  const opened: WebPage[] = [];
  const office = backOffice(() => product);

  async function open(options?: BrowserContextOptions) {
    opened.push(await WebPage.open(browser, product, 'console', options));
    return opened.at(-1);
  }

  async function signedIn(role: string, firstName: string, options?: BrowserContextOptions) {
    const person = await staffPerson(product, [role], { firstName, lastName: 'Meyer' });
    return (await open(options)).signIn(person, '/restrictions');
  }

  async function customerNamed(firstName: string, lastName: string) {
    const email = `${firstName.toLowerCase()}.${randomUUID().slice(0, 6)}@example.com`;
    const record = await bodyOf(
      product.anonymous.post('/auth/register', newPerson({ firstName, lastName, email })),
      201,
    );
    return product.signIn({ ...record, password: PASSWORD });
  }

  const walletPath = async (customer: Customer) => `/wallets/${(await customer.wallet()).id}`;
  const suspended = () => bodyOf(product.deposit(NOBODY, '30', { onRefusal: 'Suspense' }), 201);
  const payout = () => bodyOf(ada.withdraw('40'), 202);

  async function downloaded(staff: WebPage, button: string) {
    const [file] = await Promise.all([staff.page.waitForEvent('download'), staff.press(button)]);
    return readFileSync(await file.path(), 'utf8');
  }

  beforeAll(async () => {
    const settings = { ...HURRIED, Transaction__SecondApprovalAbove: 'USD:1000000' };
    [browser, running] = await Promise.all([launchChromium(), ownProduct('monolith', settings)]);
    product = running.product;
    admin = await signedIn('wf-admin', 'Anna');
    officer = await signedIn('wf-officer', 'Omar');
    support = await signedIn('wf-support', 'Sam');
  });
  beforeEach(async () => {
    expectedFaults = undefined;
    [ada, grace] = await Promise.all([customerNamed('Ada', 'Lovelace'), customerNamed('Grace', 'Hopper')]);
    await product.deposit(ada, '2000').expect(201);
  });
  afterEach(async () => {
    const faults = opened.flatMap((each) => each.faults.splice(0));
    await Promise.all(opened.splice(3).map((each) => each.close()));
    expect(faults.filter((fault) => !expectedFaults?.test(fault))).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), running?.sandbox.stop()]));

  describe('the overview', () => {
    it('adds up volume and fees, balances the books, and lists what waits, oldest first', async () => {
      await office.setFee('Transfer', { fixed: '0.50' }).expect(200);
      await ada.pay(grace, '100').expect(201);
      const refunded = await bodyOf(ada.pay(grace, '20'), 201);
      await office.reverse(refunded, { refundFee: true }).expect(201);
      await payout();
      await suspended();
      await office.inReview(ada, grace, '750');
      await office.adjust(grace, '-5', { force: true }).expect(202);

      await admin.goto('/');

      await admin.shows('Volume, last 30 days $2,150.00');
      await admin.shows('Fees, last 30 days $0.50');
      await admin.shows('Settlement -$2,030.00');
      await admin.shows('Total Balanced $0.00');
      await admin.shows(
        /Withdrawal \$40.00 Payout .* Deposit \$30.00 .* Transfer \$750.00 Review .* Adjustment \$5.00 Second approval/,
      );
      await admin.check('overview');
      for (const [queue, amount] of Object.entries({
        Reviews: '$750.00',
        'Second approvals': '$5.00',
        Payouts: '$40.00',
        Suspense: '$30.00',
      })) {
        await admin.press(new RegExp(`^${queue} 1`));
        await eventually(async () =>
          expect(await rowsOf(admin, 'Transactions').allInnerTexts()).toEqual([
            expect.stringContaining(amount),
          ]),
        );
      }
      await admin.check('queues');
      await admin.press('Deposit');
      await admin.shows('is in Suspense');
      await admin.press('Suspense');
      await admin.page.waitForURL('**/queues?queue=suspense');
    });

    it('says what could not be loaded, and tries again', async () => {
      expectedFaults = /429/;
      await support.page.route('**/summary*', (route) => route.fulfill({ status: 429, json: {} }), {
        times: 1,
      });
      await support.goto('/');

      await support.shows('This could not be loaded');
      await support.press('Try again');

      await support.shows('Volume, last 30 days');
    });
  });

  describe('at its door', () => {
    it('asks a stranger to sign in, and tells someone with no staff role so', async () => {
      const visitor = await open();
      await visitor.goto('/transactions');
      await visitor.shows('Sign in with your staff account');
      await visitor.check('signed-out');

      await visitor.press('Sign in');
      await visitor.enterPassword(ada);

      await visitor.shows('This console is for staff');
      await visitor.check('no-staff-role');
      await visitor.press('Sign out');
      await visitor.shows('Sign in with your staff account');
    });

    it('asks for a second factor when the session says that one is missing', async () => {
      const visitor = await open();
      const user = {
        id: randomUUID(),
        name: 'Omar',
        email: 'omar@example.com',
        roles: [],
        needsSecondFactor: true,
      };
      await visitor.page.route('**/console/session', (route) =>
        route.fulfill({ json: { user, accountActions: true } }),
      );

      await visitor.goto('/');

      await visitor.shows('Sign in with a code Set up a second factor');
      await visitor.check('second-factor');
    });
  });

  describe('by role', () => {
    const linksOf = ({ page }: WebPage) =>
      page.getByRole('navigation', { name: 'Console' }).getByRole('link').allInnerTexts();

    it('shows support everything about a customer, and no button that changes anything', async () => {
      const [held, done, paid, stray] = [
        await office.inReview(ada, grace, '10'),
        await bodyOf(ada.pay(grace, '5'), 201),
        await payout(),
        await suspended(),
      ];
      await office.restrict({ customerId: ada.id }).expect(201);
      const pages = {
        [`/customers/${ada.id}`]: /In force.*Transfer -\$5.00/,
        [await walletPath(ada)]: /In force.*Balance after/,
        '/restrictions': /In force/,
        '/transactions': /\$2,000.00/,
        ...Object.fromEntries(
          [held, done, paid, stray].map(({ id }) => [`/transactions/${id}`, /Requested/]),
        ),
      };

      const buttons = new Set<string>();
      for (const [path, text] of Object.entries(pages)) {
        await support.goto(path);
        await support.shows(text);
        for (const name of await support.page.getByRole('main').getByRole('button').allInnerTexts())
          buttons.add(name);
      }

      const harmless = [
        '',
        'Download CSV',
        'Download Excel',
        'Export CSV',
        'Export Excel',
        'Previous',
        'Next',
      ];
      expect([...buttons].filter((name) => !harmless.includes(name))).toEqual([]);
    });

    it('keeps from an officer what is for admins', async () => {
      await officer.goto(`/customers/${ada.customerNumber}`);
      await officer.press('More');
      await eventually(async () =>
        expect(await officer.page.getByRole('menuitem').allInnerTexts()).toEqual([
          'Restrict customer',
          'Sign out everywhere',
          'Open a wallet',
        ]),
      );
      expect(await officer.text()).not.toContain('Changes to the account');

      await officer.goto('/customers');

      await officer.shows('Not for your role');
      await officer.check('forbidden');
      expect(await linksOf(officer)).not.toContain('Customers');
      expect(await linksOf(admin)).toContain('Customers');
    });
  });

  describe('searching', () => {
    it('opens the one thing that an email, a number, a reference or an id names', async () => {
      const deposit = await bodyOf(product.deposit(grace, '7', { reference: `bank/7 & ${grace.id}` }), 201);
      const wallet = await walletPath(ada);
      const searches = [
        [` ${ada.email.toUpperCase()} `, `/customers/${ada.id}`],
        [deposit.reference, `/transactions/${deposit.id}`],
        [grace.customerNumber.replace(/(\d{4})/, '$1 '), `/customers/${grace.id}`],
        [deposit.id, `/transactions/${deposit.id}`],
        [ada.id, `/customers/${ada.id}`],
        [wallet.split('/')[2], wallet],
        [`${deposit.id.slice(0, 8)}…${deposit.id.slice(-8)}`, `/transactions/${deposit.id}`],
        [ada.id, `/customers/${ada.id}`],
        [deposit.reference.toUpperCase(), `/transactions/${deposit.id}`],
      ];
      await support.goto('/restrictions');

      for (const [text, path] of searches) {
        await search(support, text);
        await eventually(() => expect(new URL(support.page.url()).pathname).toBe(`/console${path}`));
      }
    });

    it('finds names for admins only, and says so when nothing is found', async () => {
      await customerNamed('Adam', 'Smith');
      await Promise.all([admin.goto('/customers'), support.goto('/wallets')]);
      await admin.check('customers');
      await support.check('wallets');

      await search(admin, 'ada');
      await search(support, 'ada');

      await admin.shows(/For ada .*Adam Smith.*Ada Lovelace/);
      await admin.check('search');
      await support.shows('Only admins can search by name');
      await support.check('search-nothing');
      for (const path of [
        '/customers/12',
        `/wallets/${randomUUID()}`,
        '/transactions/x',
        '/rules/x',
        '/nowhere',
      ]) {
        await support.goto(path);
        await support.shows(/There is no such|There is nothing at this address/);
      }
    });

    it('keeps the filters of transactions in the address, pages through them, and exports them', async () => {
      await times(26, () => ada.pay(grace, '1.50', { description: 'Lunch' }).expect(201));
      await support.goto('/transactions');
      await support.page.getByLabel('Currency').selectOption('USD');
      await support.fill({ 'Customer number': ada.customerNumber, 'Amount up to': '1.5' });
      await support.page.keyboard.press('Enter');
      await support.page.waitForURL(/maxAmount=1.50/);

      await support.page.reload();

      await eventually(async () => expect(await rowsOf(support, 'Transactions').count()).toBe(25));
      await support.press('Next');
      await eventually(async () => expect(await rowsOf(support, 'Transactions').count()).toBe(1));
      expect((await downloaded(support, 'Export CSV')).trim().split('\n')).toHaveLength(1 + 26);
      const exports: string[] = [];
      await support.page.route(
        '**/export?*',
        (route) => {
          exports.push(route.request().url());
          return route.fulfill({ body: 'a workbook' });
        },
        { times: 1 },
      );
      await support.fill({ 'Amount from': 'ten' });
      await support.press('Export CSV');
      await support.shows('No file was made');
      await support.press('Dismiss');
      await support.fill({ 'Amount from': '' });
      await downloaded(support, 'Export Excel');
      expect(exports).toEqual([expect.stringMatching(/maxAmount=1\.50.*format=xlsx/)]);
      await support.press('Clear filters');
      await support.shows('Page 1');
      await support.check('transactions');
    });
  });

  describe('on a customer', () => {
    it('sets KYC and corrects details, and keeps what was typed when the server refuses it', async () => {
      expectedFaults = /400/;
      await admin.goto(`/customers/${ada.id}`);
      await begin(admin, 'Change KYC');
      await dialogOf(admin).getByLabel('KYC status').selectOption('Identity verified');
      await finish(admin, 'Change status');

      await begin(admin, 'Edit details', { 'Last name': 'King', Phone: 'none' });
      await click(admin, 'Save changes');
      await admin.shows('Give a reason.');
      await fill(admin, REASON);
      await click(admin, 'Save changes');
      await admin.shows('This is not a phone number');
      await admin.check('customer-edit');
      await fill(admin, { Phone: '+44 20 7946 0958' });
      await finish(admin, 'Save changes');

      await admin.shows(/Ada King.*Details edited Confirmed by phone .*KYC set to identity verified/);
      expect(await bodyOf(ada.get('/customers/me'))).toMatchObject({
        lastName: 'King',
        phoneNumber: '+442079460958',
        kycStatus: 'IdentityVerified',
        email: ada.email,
      });
      await admin.shows(/Earlier details.*Lovelace/);
      await admin.check('customer');
    });

    it('verifies no name that has changed since the dialog was opened', async () => {
      expectedFaults = /409/;
      await officer.goto(`/customers/${ada.id}`);
      await begin(officer, 'Change KYC');
      await dialogOf(officer).getByLabel('KYC status').selectOption('Identity verified');
      await ada.patch('/customers/me', { lastName: 'Someone Else' }).expect(200);

      await click(officer, 'Change status');

      await officer.shows('Someone has changed this since you opened it');
      expect((await bodyOf(ada.get('/customers/me'))).kycStatus).toBe('Unverified');
    });

    it('reopens an account, opens a wallet, and shows a debt there, in the list and in the books', async () => {
      await product.admin.post(`/admin/customers/${grace.id}/close`).expect(200);
      await admin.goto(`/customers/${grace.id}`);
      await act(admin, 'More > Reopen account', REASON, 'Reopen account');
      await admin.shows('Grace Hopper Active');
      await begin(admin, 'More > Open a wallet');
      await dialogOf(admin).getByLabel('Currency').selectOption('TRY');
      await finish(admin, 'Open wallet');
      const waiting = await bodyOf(office.adjust(grace, '-89.24', { currency: 'TRY', force: true }), 202);
      await office.act('approve', waiting, product.admin).expect(200);

      await admin.page.reload();
      await admin.shows(/Grace Hopper Active In debt.*TRY wallet/);
      await admin.check('customer-in-debt');
      await admin.goto('/books');
      await admin.shows(/Their debts.*TRY.{0,20}89\.24/);
      await admin.check('books-debts');
      await admin.goto('/wallets?inDebt=true');
      await admin.shows('89.24');
      expect(await rowsOf(admin, 'Wallets').count()).toBe(1);
    });

    it('closes an account, and erases it once its number is typed', async () => {
      await admin.goto(`/customers/${grace.id}`);
      await act(admin, 'More > Close account', {}, 'Close account');
      await admin.shows('Grace Hopper Closed');

      await begin(admin, 'More > Erase personal data');
      await click(admin, 'Erase for good');
      await admin.shows('That is not their number.');
      await fill(admin, { 'Type their number': grace.customerNumber });
      await finish(admin, 'Erase for good');

      await admin.shows('Erased customer Closed');
      expect(await admin.text()).not.toContain(grace.email);
    });

    it('works a reported transfer from its page, and finds the report once it is resolved', async () => {
      expectedFaults = /status of 409.*resolve/;
      const { id } = await bodyOf(ada.pay(grace, '25'), 201);
      await ada.post(`/transactions/${id}/report`, { reason: 'Scam', description: MARKUP }).expect(201);
      await officer.goto(`/transactions/${id}`);
      await officer.press('Open the report');
      await officer.shows(MARKUP);
      await begin(officer, 'Resolve', { Answer: 'It is back.' });
      await officer.page.getByRole('radio', { name: 'Refunded' }).check();
      await click(officer, 'Resolve report');
      await officer.shows('No money has gone back.');
      await finish(officer, 'Go back');

      await act(officer, 'Reverse', { Amount: '20', ...REASON }, 'Review', 'Reverse');
      await act(officer, 'Restrict the receiver', REASON, 'Restrict');
      await act(
        officer,
        'Credit the sender',
        { Amount: '5', Reference: randomUUID(), ...REASON },
        'Review',
        'Adjust',
      );
      await act(officer, 'Sign out everywhere', {}, 'Sign them out');
      await begin(officer, 'Resolve', { Answer: 'It is back.' });
      await officer.page.getByRole('radio', { name: 'Refunded' }).check();
      await finish(officer, 'Resolve report');
      await officer.shows(
        /Sender .* \$2,000\.00 is available .* Receiver .* \$5\.00 is available .* In force/,
      );
      await officer.check('report-transfer');
      await eventually(() => ada.get('/wallets').expect(401));

      await support.goto(`/queues?queue=reports&status=Resolved&customerNumber=${ada.customerNumber}`);
      await support.press('Transfer');
      await support.shows(/Answer It is back\..*In force/);
      expect(await buttonsOf(support)).toEqual([]);
    });

    it('freezes and restricts, and says that unfreezing leaves a restriction in force', async () => {
      await officer.goto(`/customers/${ada.id}`);
      await act(officer, 'More > Restrict customer', { Reason: 'Court order' }, 'Restrict');
      await officer.press('USD wallet');
      await act(officer, 'Unfreeze', REASON, 'Unfreeze wallet');
      await officer.shows('The wallet is still frozen');
      await officer.press('Dismiss');
      await act(officer, 'Lift', REASON, 'Lift restriction');
      await officer.shows('USD wallet Active');

      await act(officer, 'Freeze', { Reason: 'Phone stolen' }, 'Freeze wallet');
      await officer.shows('USD wallet Frozen');
      await act(officer, 'Unfreeze', REASON, 'Unfreeze wallet');
      await officer.shows('USD wallet Active');
      await act(officer, 'More > Restrict wallet', { Reason: 'Under investigation' }, 'Restrict');

      expect((await ada.wallet()).status).toBe('Frozen');
      await officer.goto(await walletPath(ada));
      await officer.check('wallet');
      expect(await downloaded(officer, 'Download CSV')).toContain('2000.00,2000.00,USD');
      await support.goto('/restrictions');
      await support.shows(/Under investigation Set [^@]* by \S+@/);
      await support.check('restrictions');
    });

    it('drops a dialog when the browser goes back to another page', async () => {
      await officer.goto(`/customers/${ada.id}`);
      await officer.press('USD wallet');
      await begin(officer, 'Freeze', REASON);

      await officer.page.goBack();

      await eventually(async () => expect(await dialogOf(officer).count()).toBe(0));
    });

    it('closes and reopens a wallet', async () => {
      await officer.goto(await walletPath(grace));

      await act(officer, 'More > Close wallet', REASON, 'Close wallet');
      expect((await grace.wallet()).status).toBe('Closed');
      await act(officer, 'Reopen', REASON, 'Reopen wallet');
      expect((await grace.wallet()).status).toBe('Active');
    });
  });

  describe('moving money', () => {
    async function reviewDeposit(staff: WebPage, amount: string) {
      await staff.goto(`/customers/${grace.id}`);
      await begin(staff, 'Move money > Record a deposit', { Amount: amount, Reference: randomUUID() });
      await click(staff, 'Review');
    }

    it('deposits once on a double click, withdraws and adjusts', async () => {
      await reviewDeposit(officer, '1,234.5');
      await officer.shows(`Deposit $1,234.50 for customer ${grace.customerNumber} Customer Grace Hopper`);
      await officer.check('deposit-review');
      await dialogOf(officer).getByRole('button', { name: 'Deposit' }).dblclick();
      await officer.shows('The deposit is completed.');

      await act(
        officer,
        'Move money > Record a withdrawal',
        { Amount: '200', Reference: randomUUID() },
        'Review',
        'Withdraw',
      );
      await begin(officer, 'Move money > Make an adjustment', {
        Amount: '4.50',
        Reference: randomUUID(),
        ...REASON,
      });
      await officer.page.getByLabel('Debit the customer').check();
      await officer.check('adjustment');
      await finish(officer, 'Review', 'Adjust');

      expect(await grace.balance()).toBe('1030.00');
      await officer.shows(/USD wallet Active .* \$1,030.00 \$1,030.00/);
    });

    it('takes no press on a confirming button in its first second', async () => {
      const staff = await open();
      await staff.page.clock.install();
      await staff.signIn(await staffPerson(product, ['wf-officer']), `/customers/${grace.id}`);
      await begin(staff, 'Move money > Record a deposit', { Amount: '5', Reference: randomUUID() });
      await staff.page.clock.pauseAt(Date.now() + 60_000);
      await click(staff, 'Review');
      const confirm = dialogOf(staff).getByRole('button', { name: 'Deposit' });
      // The query client tells the page through timers, which stand still too.
      await eventually(async () => {
        await staff.page.clock.runFor(1);
        expect(await confirm.count()).toBe(1);
      });

      await staff.page.clock.runFor(450);
      await confirm.click({ force: true });
      await staff.page.clock.resume();
      await click(staff, 'Go back');

      expect(await dialogOf(staff).getByLabel('Amount').inputValue()).toBe('5');
      expect(await grace.balance()).toBe('0.00');
    });

    it('warns of a reference that differs only in case, and says what needs force', async () => {
      const reference = `REF-${randomUUID()}`;
      await product.deposit(grace, '7', { reference }).expect(201);
      await office.setWallet('freeze', grace);
      await officer.goto(`/customers/${grace.id}`);

      await begin(officer, 'Move money > Record a deposit', {
        Amount: '7',
        Reference: reference.toLowerCase(),
      });
      await click(officer, 'Review');
      await officer.shows(
        `The deposit of $7.00 has the reference ${reference}, which differs only in letter case`,
      );
      await finish(officer, 'Close');

      await begin(officer, 'Move money > Make an adjustment', {
        Amount: '7',
        Reference: reference,
        ...REASON,
      });
      await click(officer, 'Review');
      await officer.shows('The wallet is frozen, so this is refused unless you go back and tick “Force it”.');
    });

    it('says that a withdrawal was already recorded, when a colleague has entered its reference', async () => {
      const [{ customerNumber }, reference] = [ada, randomUUID()];
      await product.admin
        .post('/admin/transactions/withdrawals', {
          customerNumber,
          amount: '100',
          currency: 'USD',
          reference,
        })
        .expect(201);
      await officer.goto(`/customers/${ada.id}`);

      await act(
        officer,
        'Move money > Record a withdrawal',
        { Amount: '100', Reference: reference },
        'Review',
        'Withdraw',
      );

      await officer.shows(/The withdrawal was already recorded, on .* Nothing has moved again/);
      expect(await ada.balance()).toBe('1900.00');
    });

    it('reads an amount as the browser’s locale means it, and asks about an ambiguous one', async () => {
      const german = await signedIn('wf-officer', 'Gisela', { locale: 'de-DE' });
      await reviewDeposit(german, '12.50');
      await german.shows('Is this what you mean?');

      await fill(german, { Amount: '1.234,56' });
      await click(german, 'Review');
      await german.shows('Deposit 1.234,56 $');
      await finish(german, 'Deposit');

      expect(await grace.balance()).toBe('1234.56');
    });

    it('returns to the filled form when the money is not there', async () => {
      expectedFaults = /422/;
      await officer.goto('/transactions');
      await begin(officer, 'Move money > Record a withdrawal', {
        'Customer number': NOBODY.customerNumber,
        Amount: '9',
        Reference: randomUUID(),
      });
      await click(officer, 'Review');
      await officer.shows('No customer has this number.');

      await fill(officer, { 'Customer number': grace.customerNumber });
      await click(officer, 'Review');
      await click(officer, 'Withdraw');

      await officer.shows(/not enough money.*another try needs a new one/);
      expect(await dialogOf(officer).getByLabel('Amount').inputValue()).toBe('9');
    });

    it('shows a lost answer as unknown, also after a reload, and reverses once', async () => {
      expectedFaults = /ERR_FAILED/;
      const transfer = await bodyOf(ada.pay(grace, '100'), 201);
      await officer.page.route('**/reverse', (route) => route.fetch().then(() => route.abort()), {
        times: 1,
      });
      await officer.goto(`/transactions/${transfer.id}`);
      await begin(officer, 'Reverse', { Amount: '30', ...REASON });
      await click(officer, 'Review');
      await click(officer, 'Reverse');
      await officer.shows(UNKNOWN);
      await officer.check('unknown-outcome');

      await officer.page.reload();
      await officer.shows(`${UNKNOWN} Reverse $30.00 of the transfer of $100.00`);
      await act(officer, 'Find out', {}, 'Check again');

      await officer.shows('The reversal is completed.');
      expect(await officer.text()).not.toContain(UNKNOWN);
      expect(await grace.balance()).toBe('70.00');
    });

    it('offers no button that would send it again, once the officer has stopped checking', async () => {
      expectedFaults = /ERR_FAILED/;
      await officer.page.route('**/reverse', (route) => route.fetch().then(() => route.abort()), {
        times: 1,
      });
      await officer.goto(`/transactions/${(await bodyOf(ada.pay(grace, '100'), 201)).id}`);
      await begin(officer, 'Reverse', { Amount: '30', ...REASON });

      await finish(officer, 'Review', 'Reverse', 'Stop checking', 'I have looked: stop checking');

      expect(await grace.balance()).toBe('70.00');
    });

    it('says that it does not know when the answer to a freeze is lost', async () => {
      expectedFaults = /ERR_FAILED/;
      await officer.page.route('**/freeze', (route) => route.fetch().then(() => route.abort()), { times: 1 });
      await officer.goto(await walletPath(ada));
      await begin(officer, 'Freeze', REASON);

      await click(officer, 'Freeze wallet');

      await officer.shows('We do not know if this went through');
      expect(await officer.page.locator('[role=dialog] [type=submit]').isDisabled()).toBe(true);
      await officer.shows('USD wallet Frozen');
    });
  });

  describe('on a transaction', () => {
    it('shows the rule and the legs of a review, and approves, rejects or cancels it', async () => {
      const held = await times(3, () => office.inReview(ada, grace, '100'));
      await officer.goto(`/transactions/${held[0].id}`);
      await officer.shows(/The rule that fired.*198.51.100.200 are held for review/);
      await officer.shows(/Not posted yet.*Ada Lovelace \d+ -\$100.00/);
      await officer.check('transaction-review');
      await begin(officer, 'Approve', REASON);
      await officer.check('approve');
      await finish(officer, 'Approve transfer');
      await officer.shows(/Approved Confirmed by phone .* by you Completed/);

      await officer.goto(`/transactions/${held[1].id}`);
      await act(officer, 'Reject', REASON, 'Reject transfer');
      await officer.shows('An officer rejected it.');
      await officer.goto(`/transactions/${held[2].id}`);
      await act(officer, 'Cancel', REASON, 'Cancel transfer');
      await officer.shows('It was cancelled');

      expect([await fundsOf(ada), await grace.balance()]).toEqual([['1900.00', '1900.00'], '100.00']);
    });

    it('says so when an approval fails, since a wallet was frozen meanwhile', async () => {
      expectedFaults = /422/;
      const held = await office.inReview(ada, grace, '100');
      await officer.goto(`/transactions/${held.id}`);
      await begin(officer, 'Approve', REASON);
      await office.setWallet('freeze', grace);

      await finish(officer, 'Approve transfer');

      await officer.shows('has failed. The receiver could not take it. The wallet was frozen.');
    });

    it('refunds in part with the fee, and leaves a forced reversal to a second officer', async () => {
      await office.setFee('Transfer', { fixed: '1' }).expect(200);
      const transfer = await bodyOf(ada.pay(grace, '100', { description: 'Concert tickets' }), 201);
      await officer.goto(`/transactions/${transfer.id}`);
      await begin(officer, 'Reverse', { Amount: '100.01', ...REASON });
      await click(officer, 'Review');
      await officer.shows('Only $100.00 is left to reverse.');
      await fill(officer, { Amount: '25' });
      await officer.page.getByLabel('Give back the fee').check();
      await finish(officer, 'Review', 'Reverse');
      await officer.shows(/Partly reversed.*Reversal of \$25.00/i);
      expect(await ada.balance()).toBe('1925.00');
      await officer.check('transaction');

      await office.setWallet('freeze', grace);
      await begin(officer, 'Reverse', REASON);
      await officer.page.getByLabel('Force it').check();
      await click(officer, 'Review');
      await officer.shows(/Reverse \$75.00 .* It is forced/);
      await finish(officer, 'Reverse');
      await officer.press(/reversal of \$75.00/i);
      await officer.shows('another officer must approve it');
      expect(await officer.page.getByRole('button', { name: 'Approve' }).count()).toBe(0);
      await admin.page.goto(officer.page.url());
      await begin(admin, 'Approve', { Reason: 'Checked' });
      await admin.shows(/Asked by \S+@\S+ Their reason Confirmed by phone .*Grace Hopper is restricted/);
      await admin.check('second-approval');
      await finish(admin, 'Approve reversal');

      expect([await ada.balance(), await grace.balance()]).toEqual(['2000.00', '0.00']);
    });

    it('gives back the fee of a transfer that has been reversed', async () => {
      await office.setFee('Transfer', { fixed: '1' }).expect(200);
      const transfer = await bodyOf(ada.pay(grace, '100'), 201);
      await office.reverse(transfer).expect(201);
      await officer.goto(`/transactions/${transfer.id}`);

      await act(officer, 'Give back the fee', REASON, 'Review', 'Give back');

      await officer.shows('Fee given back $1.00');
      await officer.check('fee-refunded');
      expect(await ada.balance()).toBe('2000.00');
    });

    it('assigns money in Suspense to a customer, whose name it shows first', async () => {
      await officer.goto(`/transactions/${(await suspended()).id}`);
      await officer.shows('$30.00 is in Suspense. No customer has the number.');

      await begin(officer, 'Assign', { 'Customer number': grace.customerNumber, ...REASON });
      await click(officer, 'Review');
      await officer.shows('Customer Grace Hopper');
      await finish(officer, 'Assign');

      expect(await grace.balance()).toBe('30.00');

      await officer.page.reload();
      await begin(officer, 'Reverse', REASON);
      await officer.shows('have the bank return the money');
      await click(officer, 'Review');
      await officer.shows(/Taken from Grace Hopper \d+ Returned to Bank/);
      await officer.check('reversal-review');
    });

    it('says that a waiting deposit holds nothing, goes to Suspense, and then has an assignment waiting', async () => {
      const { customerNumber } = grace;
      const body = {
        customerNumber,
        amount: '1000001',
        currency: 'USD',
        reference: randomUUID(),
        onRefusal: 'Suspense',
      };
      const deposit = await bodyOf(product.officer.post('/admin/transactions/deposits', body), 202);
      await office.setWallet('freeze', grace);
      await officer.goto(`/transactions/${deposit.id}`);
      await officer.shows(/Grace Hopper is restricted.*Not posted yet. This is how it will move/);

      await act(officer, 'Approve', REASON, 'Approve deposit');
      await officer.shows('could not be credited, and is in Suspense. The wallet was frozen.');

      const assignment = await bodyOf(office.assign(deposit, ada), 202);
      await officer.page.reload();
      await officer.shows(/The assignment of \$1,000,001.00 for Ada Lovelace \d+ waits for a second officer/);
      await officer.goto('/queues?queue=suspense');
      await officer.shows(/Assignment needs approval/i);
      await officer.check('queue-suspense');

      await office.act('reject', assignment).expect(200);
      await officer.goto(`/transactions/${assignment.id}`);
      await officer.shows('Whoever asked for it took it back');
      await officer.goto(`/transactions/${(await bodyOf(office.reverse(await suspended()), 201)).id}`);
      await officer.shows('From Suspense To Bank');
    });

    it('settles only once the officer knows of a debt, a new claim and a reference that is used', async () => {
      const [paid, withdrawal, reference] = [await payout(), await payout(), randomUUID()];
      await payoutStep(product.officer, 'settle', paid, { reference }).expect(200);
      await officer.goto(`/transactions/${withdrawal.id}`);
      await begin(officer, 'Settle', { reference });
      await payoutStep(product.officer, 'claim', withdrawal).expect(200);
      await office
        .act('approve', await bodyOf(office.adjust(ada, '-2000', { force: true }), 202), product.admin)
        .expect(200);

      await click(officer, 'Settle withdrawal');
      await officer.shows('Someone has just claimed it');
      await officer.shows(/It is claimed by \S+@\S+, who may be paying it now. Ada Lovelace is in debt/);
      await finish(officer, 'Go back');
      await begin(officer, 'Settle', { reference });
      await click(officer, 'Settle withdrawal');
      await officer.shows(`from customer ${ada.customerNumber} has this reference already`);
      await officer.check('settle');
      expect((await office.transaction(withdrawal)).status).toBe('Processing');

      await officer.page.getByLabel('The bank paid both').check();
      await finish(officer, 'Settle withdrawal');
      expect((await office.transaction(withdrawal)).status).toBe('Completed');
    });

    it('says that a payout may be paid twice, when a colleague has settled it under another reference', async () => {
      expectedFaults = /409/;
      const withdrawal = await payout();
      await officer.goto(`/transactions/${withdrawal.id}`);
      await begin(officer, 'Settle', { reference: randomUUID() });
      for (const step of ['claim', 'settle'] as const)
        await payoutStep(product.officer, step, withdrawal).expect(200);

      await click(officer, 'Settle withdrawal');

      await officer.shows('It was settled under another reference, so the bank may have paid it twice.');
      await officer.page.reload();
      await officer.shows(/Later reports disagree.*paid, under the reference/);
      await officer.check('payout-conflict');
    });

    it('does not refund again what a colleague has refunded since its dialog was opened', async () => {
      const transfer = await bodyOf(ada.pay(grace, '100'), 201);
      await officer.goto(`/transactions/${transfer.id}`);
      await begin(officer, 'Reverse', { Amount: '30', ...REASON });
      await product.admin
        .post(`/admin/transactions/${transfer.id}/reverse`, { amount: '30', reason: 'Refund' })
        .set('Idempotency-Key', randomUUID())
        .expect(201);

      await click(officer, 'Review');

      await officer.shows('Someone has just reversed some of this.');
      expect(await grace.balance()).toBe('70.00');
    });

    it('neither assigns nor fails what a colleague has changed since its dialog was opened', async () => {
      const [deposit, withdrawal] = [await suspended(), await payout()];
      await Promise.all([
        officer.goto(`/transactions/${deposit.id}`),
        admin.goto(`/transactions/${withdrawal.id}`),
      ]);
      await begin(officer, 'Assign', { 'Customer number': grace.customerNumber, ...REASON });
      await begin(admin, 'Fail', REASON);
      await product.admin
        .post(`/admin/transactions/${deposit.id}/reverse`, { amount: '10', reason: 'Sent back' })
        .set('Idempotency-Key', randomUUID())
        .expect(201);
      await payoutStep(product.officer, 'claim', withdrawal).expect(200);

      await Promise.all([click(officer, 'Review'), click(admin, 'Fail withdrawal')]);

      await officer.shows('What is in Suspense has changed.');
      await admin.shows('Someone has just claimed it');
      expect([await grace.balance(), await fundsOf(ada)]).toEqual(['0.00', ['2000.00', '1960.00']]);
    });

    it('claims and settles a payout, and lets only an admin fail one that another has claimed', async () => {
      const [first, second] = [await payout(), await payout()];
      await payoutStep(product.officer, 'claim', second).expect(200);
      await officer.goto(`/transactions/${first.id}`);
      await act(officer, 'Claim', {}, 'Claim withdrawal');
      await officer.shows('You have claimed it.');
      await officer.check('transaction-payout');
      await act(officer, 'Settle', { reference: randomUUID() }, 'Settle withdrawal');

      await Promise.all([officer, admin].map((staff) => staff.goto(`/transactions/${second.id}`)));
      await officer.shows(/It is claimed by \S+@/);
      expect(await officer.page.getByRole('button', { name: 'Fail' }).count()).toBe(0);
      await begin(admin, 'Fail', {
        Reason: 'The account does not exist',
        'customer is told': 'Check the number',
      });
      await admin.check('fail-payout');
      await finish(admin, 'Fail withdrawal');
      expect((await bodyOf(ada.get(`/transactions/${second.id}`))).failureReason).toBe('Check the number');

      await admin.shows('Reason: The account does not exist');
      expect(await fundsOf(ada)).toEqual(['1960.00', '1960.00']);
    });
  });

  it('shows typed markup as text', async () => {
    const transfer = await bodyOf(ada.pay(grace, '1', { description: MARKUP }), 201);
    await office.restrict({ customerId: ada.id, reason: MARKUP }).expect(201);

    for (const path of [
      '/transactions',
      `/transactions/${transfer.id}`,
      await walletPath(ada),
      '/restrictions',
      `/search?q=${encodeURIComponent(MARKUP)}`,
    ]) {
      await support.goto(path);
      await support.shows(MARKUP);
      expect(await support.page.locator('main img, main b').count()).toBe(0);
    }
  });

  it('can be worked with the keyboard alone, and signs out', async () => {
    const staff = await signedIn('wf-officer', 'Kim');
    const { keyboard } = staff.page;
    const focused = () => staff.page.locator(':focus').innerText({ timeout: 1_000 });
    const tabTo = (text: string) =>
      eventually(async () => {
        await keyboard.press('Tab');
        expect(await focused()).toContain(text);
      });
    await staff.shows('Restrictions');

    await keyboard.press('/');
    await keyboard.type(`${ada.email}\n`);
    await staff.shows('USD wallet');
    await tabTo('More');
    await keyboard.press('Enter');
    await staff.page.getByRole('menu').waitFor();
    await eventually(async () => {
      await keyboard.press('ArrowDown');
      expect(await focused()).toBe('Restrict customer');
    });
    await keyboard.press('Enter');
    await staff.page.locator('textarea:focus').waitFor();
    await keyboard.type('Phone stolen');
    await tabTo('Restrict');
    await staff.page.locator(':focus[aria-disabled=false]').waitFor();
    await keyboard.press('Enter');

    await staff.shows('In force Phone stolen');
    await eventually(async () => expect(await focused()).toBe('More'));
    await staff.press('Kim Meyer: your account');
    await staff.page.getByRole('menuitem', { name: 'Sign out' }).click();
    await staff.shows('Sign in with your staff account');
  });
});
