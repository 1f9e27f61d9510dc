import { readFileSync } from 'node:fs';
import type { Browser, BrowserContextOptions } from 'playwright-core';
import { type Customer, eventually, newPerson, ownProduct, PASSWORD, type Product } from '../harness';
import { consoleLogin } from '../harness/accounts';
import { backOffice, bodyOf, REVIEWED_ADDRESS } from '../harness/back-office';
import { HURRIED, launchChromium, staffPerson, WebPage } from '../harness/web.page';

const TRANSFERS = '**/app/api/v1/transactions';
const UNKNOWN = 'We do not know yet if this went through';
const MARKUP = '<img src=x onerror=alert(1)><b>bold</b>';

describe('the app, in Chromium at 360 pixels', () => {
  let running: Awaited<ReturnType<typeof ownProduct>>, product: Product, browser: Browser;
  let ada: Customer, grace: Customer, app: WebPage;
  let opened: WebPage[], expectedFaults: RegExp | undefined;
  const office = backOffice(() => product);

  async function open(options?: BrowserContextOptions) {
    opened.push((app = await WebPage.open(browser, product, 'app', options)));
    return app;
  }

  async function customerNamed(firstName: string, lastName: string) {
    const record = await bodyOf(
      product.anonymous.post('/auth/register', newPerson({ firstName, lastName })),
      201,
    );
    return product.signIn({ ...record, password: PASSWORD });
  }

  const signIn = async (person: { email: string; password: string }, path?: string) =>
    (await open()).signIn(person, path);
  const transfersOf = (customer: Customer) => customer.all('/transactions', { type: 'Transfer' });
  const confirmButton = () => app.page.getByRole('button', { name: 'Confirm and send' });
  const ask = (requester: Customer, more: object) =>
    bodyOf(requester.post('/payment-requests', { amount: '8', currency: 'USD', ...more }), 201);

  async function reviewTransfer(amount = '12.50') {
    await signIn(ada, `/send?to=${grace.customerNumber}`);
    await app.fill({ Amount: amount });
    await app.press('Continue');
    await app.shows('to Grace H.');
  }

  async function downloaded(button: string) {
    const [file] = await Promise.all([app.page.waitForEvent('download'), app.press(button)]);
    return readFileSync(await file.path(), 'utf8');
  }

  beforeAll(async () => {
    [browser, running] = await Promise.all([launchChromium(), ownProduct('monolith', HURRIED)]);
    product = running.product;
  });
  beforeEach(async () => {
    [opened, expectedFaults] = [[], undefined];
    [ada, grace] = await Promise.all([customerNamed('Ada', 'Lovelace'), customerNamed('Grace', 'Hopper')]);
    await product.deposit(ada, '2000').expect(201);
  });
  afterEach(async () => {
    const faults = opened.flatMap((each) => each.faults).filter((fault) => !expectedFaults?.test(fault));
    await Promise.all(opened.map((each) => each.close()));
    expect(faults).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), running?.sandbox.stop()]));

  describe('for someone new', () => {
    it('loads its first screen in under 250 KB, even with gzip alone', async () => {
      await open();
      const paths: string[] = [];
      app.page.on('request', (sent) => paths.push(new URL(sent.url()).pathname));
      await app.goto();
      await app.shows('Create an account');

      let bytes = 0;
      for (const path of paths) {
        const { headers, text } = await product.anonymous
          .get(`~${path}`)
          .set({ 'Accept-Encoding': 'gzip', 'X-Requested-With': 'fetch' })
          .expect(200);
        bytes += Number(headers['content-length'] ?? text.length);
      }
      expect(paths).toContainEqual(expect.stringMatching(/\.js$/));
      expect(bytes).toBeLessThan(250_000);
      await app.check('welcome');
      await app.press('Forgot your password?');
      await app.shows('Email me a link');
      await app.check('forgotten-password');
      await app.goto('/no/such/page');
      await app.shows('There is no such page');
      await app.check('no-such-page');
    });

    it("signs up from a request's link, keeps what was typed when that is refused, and ends at the request", async () => {
      expectedFaults = /status of 400.*register/;
      const { id } = await ask(grace, { description: 'Book club' });
      const person = newPerson();
      await (await open({ timezoneId: 'Asia/Tokyo' })).goto(`/requests/${id}`);
      await app.shows('Sign in to see this request');
      await app.press('Create an account');
      await app.fill({ 'First name': 'Mary', Email: person.email, Password: 'password123' });
      await app.press('Create account');
      await app.shows('This password is too common');
      await app.check('sign-up');

      await app.fill({ Password: person.password });
      await app.press('Create account');
      await app.shows('Your account is ready');
      await app.check('account-ready');
      expect(await product.support.all('/customers', { email: person.email })).toMatchObject([
        { language: 'en', timeZone: 'Asia/Tokyo' },
      ]);
      await app.press('Sign in');
      await app.enterPassword(person);

      await app.shows('Grace H. asks for $8.00');
      await app.press('Review and pay');
      await app.shows('You need $8.00 more');
      expect(await confirmButton().isDisabled()).toBe(true);
      await app.press('Home');
      await app.shows(/Hello, Mary.*No activity yet/);
      await app.check('home-empty');
    });

    it('makes a customer of a login that is none yet', async () => {
      const login = await consoleLogin(product);
      await signIn(login);
      await app.shows('Open your wallet');
      await app.check('joining');

      await app.press('Open my wallet');

      await app.shows(/Hello, Test.*\$0\.00/);
      await login.get('/customers/me').expect(200);
    });

    it('runs no inline script, loads nothing from elsewhere, and shows in no frame', async () => {
      expectedFaults = /Content Security Policy|frame-ancestors|localhost|favicon/;
      await (await open()).goto();
      await app.shows('Create an account');
      const { origin, port } = new URL(app.page.url());

      const breaches = await app.page.evaluate(async (elsewhere) => {
        const { document } = globalThis;
        const seen = [];
        document.addEventListener('securitypolicyviolation', (event) => seen.push(event.effectiveDirective));
        document.head.append(
          Object.assign(document.createElement('script'), { text: 'document.title = "ran"' }),
        );
        await fetch(elsewhere).catch(() => undefined);
        while (seen.length < 2) await new Promise((resolve) => setTimeout(resolve, 10));
        return seen.sort();
      }, `http://localhost:${port}/health/live`);
      expect([breaches, await app.page.title()]).toEqual([
        ['connect-src', 'script-src-elem'],
        expect.not.stringMatching(/^ran$/),
      ]);

      await app.page.goto(`${origin}/health/live`);
      await app.page.setContent(`<iframe src="/app/"></iframe><iframe src="/health/live"></iframe>`);
      await eventually(() =>
        expect(
          app.page
            .frames()
            .slice(1)
            .map((frame) => frame.url()),
        ).toEqual(['chrome-error://chromewebdata/', `${origin}/health/live`]),
      );
    });

    it('tells staff that it is not for them', async () => {
      await signIn(await staffPerson(product, ['wf-officer']));

      await app.shows('Staff use the console');
      await app.check('staff');
    });
  });

  describe('showing money', () => {
    it('shows what arrives with no reload, as text, by polling that does not count as activity', async () => {
      await signIn(grace);
      await app.shows('No activity yet');
      const poll = await app.page.waitForRequest('**/wallets?*');

      await ada.pay(grace, '1234.5', { description: MARKUP }).expect(201);

      await app.shows(/Available in USD \$1,234\.50.*Ada L\./);
      expect(poll.headers()['x-background']).toBe('1');
      await app.press(/^Ada L\./);
      await app.shows(`Note ${MARKUP}`);
      expect(await app.page.locator('main img, main b').count()).toBe(0);
      await app.check('transaction-received');
    });

    it('says when something cannot be loaded or is not theirs, and recovers', async () => {
      expectedFaults = /ERR_FAILED|status of 404/;
      const [deposit] = await ada.all('/transactions');
      await signIn(grace, `/activity/${deposit.id}`);
      await app.shows('Not found');
      await app.check('not-found');

      await app.page.route('**/api/v1/**', (route) => route.abort());
      await app.press('Activity');
      await app.shows(/may be out of date.*This could not be loaded/);
      await app.check('failed');
      await app.page.unroute('**/api/v1/**');
      await app.press('Home');

      await app.shows(/^(?!.*out of date).*No activity yet/);
    });

    it('lists activity, opens another currency, and downloads a statement', async () => {
      await ada.pay(grace, '42.80', { description: 'Dinner on Friday' }).expect(201);
      await grace.pay(ada, '15', { description: 'Cinema' }).expect(201);
      await ada.withdraw('200').expect(202);
      await ask(grace, { payerCustomerNumber: ada.customerNumber, description: 'Taxi home' });
      await signIn(ada);
      await app.shows(/\$1,772\.20 \$200\.00 more is on hold.*Grace H\. asks.*Cinema/);
      await app.check('home');
      await app.page.setViewportSize({ width: 1280, height: 800 });
      await app.check('home-wide');
      await app.page.setViewportSize({ width: 360, height: 740 });

      await app.press('Activity');
      await app.shows(/Withdrawal.*Processing.*\+\$15\.00.*-\$42\.80.*Deposit/);
      await app.check('activity');
      await app.page.getByLabel('Show').selectOption('Deposits');
      await eventually(async () =>
        expect(await app.page.getByRole('listitem').allInnerTexts()).toEqual([
          expect.stringContaining('+$2,000.00'),
        ]),
      );

      await app.press('Home');
      await app.press(/^US Dollar/);
      expect(await downloaded('Download statement')).toContain('-42.80,1957.20,USD,"Dinner on Friday"');
      await app.check('wallet');

      await app.press('Home');
      await app.press('Add a currency');
      await app.check('new-wallet');
      await app.press(/^Japanese Yen/);
      await app.shows('Available in JPY ¥0');
    });
  });

  describe('sending', () => {
    it('shows the name, the fee and the total, and pays once for a double click', async () => {
      await office.setFee('Transfer', { fixed: '0.25' }).expect(200);
      await ada.pay(grace, '1').expect(201);
      await signIn(ada, '/send');
      await app.press(/^Grace H\./);
      await app.fill({ Amount: '12.5', Note: 'Lunch' });
      await app.check('send');
      await app.press('Continue');
      await app.shows(/to Grace H\..*They get \$12\.50 Fee \$0\.25 You pay \$12\.75/);
      await app.check('review');

      await confirmButton().click({ trial: true });
      // Both clicks come before the page can draw anything.
      await confirmButton().evaluate((button) => [button.click(), button.click()]);

      await app.shows(/Sent to Grace H\..*You paid \$12\.75/);
      await app.check('transaction-sent');
      await app.page.reload();
      await app.shows('Sent to Grace H.');
      expect([await ada.balance(), await grace.balance()]).toEqual(['1986.00', '13.50']);
    });

    it('works by keyboard alone, and says which number is wrong', async () => {
      expectedFaults = /status of 422.*quote/;
      await signIn(ada);
      await app.shows('Recent activity');
      const { keyboard } = app.page;
      const keys = async (...names: string[]) => {
        for (const name of names) await keyboard.press(name);
      };

      await keys('Tab', 'Enter');
      await app.shows('Send money');
      await keys('Tab', ...'00000000', 'Tab', '5', 'Enter');
      await app.shows('No customer has this number.');
      await keys('Shift+Tab', ...grace.customerNumber, 'Enter');
      await app.shows('Check and confirm');
      await confirmButton().click({ trial: true });
      await keys('Tab', 'Enter');

      await app.shows('Sent to Grace H.');
      expect(await grace.balance()).toBe('5.00');
    });

    it("reads and shows amounts in the browser's locale, and asks about one that could be two", async () => {
      await (await open({ locale: 'id-ID' })).signIn(ada, `/send?to=${grace.customerNumber}`);
      await app.fill({ Amount: '1.234,56' });
      await app.press('Continue');
      await app.shows('You pay US$1.234,56');
      await app.press('Back');

      await app.fill({ Amount: '1,500' });
      await app.press('Continue');
      await app.shows('Which amount do you mean? US$1,50 US$1.500,00');
      await app.check('send-ambiguous');
      await app.press('US$1,50');
      await app.press('Continue');
      await app.press('Confirm and send');

      await app.shows('Sent to Grace H.');
      expect(await grace.balance()).toBe('1.50');
    });

    it('offers the most that the balance covers with its fee', async () => {
      await office.setFee('Transfer', { fixed: '0.25' }).expect(200);
      await reviewTransfer('2000');
      await app.check('too-much');

      await app.press(/Change to \$1,999\.75/);
      await app.shows('You pay $2,000.00');
      await app.press('Confirm and send');

      await app.shows('Sent to Grace H.');
      expect(await ada.balance()).toBe('0.00');
    });

    it('sends nothing if the fee has gone up, until the new one is confirmed', async () => {
      expectedFaults = /status of 422/;
      await reviewTransfer();
      await office.setFee('Transfer', { fixed: '1' }).expect(200);

      await app.press('Confirm and send');
      await app.shows('The fee has gone up');
      expect(await transfersOf(ada)).toEqual([]);

      await app.press('See the new fee');
      await app.shows('You pay $13.50');
      await app.press('Confirm and send');
      await app.shows('You paid $13.50');
    });

    it('shows a lost answer as unknown, also after a reload and an ended session, and pays once', async () => {
      expectedFaults = /ERR_FAILED|status of 401/;
      await reviewTransfer();
      await app.page.route(TRANSFERS, (route) => route.fetch().then(() => route.abort()), { times: 1 });

      await app.press('Confirm and send');
      await app.shows(`${UNKNOWN} Send $12.50 to Grace H.`);
      await app.check('unknown');
      await app.goto();
      await app.shows(UNKNOWN);
      await app.press('Find out');
      await app.shows('Check again');
      await app.page.context().clearCookies();
      await app.shows('Your session has ended');
      await app.check('session-ended');
      await app.signIn(grace);
      await app.shows('Hello, Grace');
      expect(await app.text()).not.toContain(UNKNOWN);
      await app.signIn(ada, '/send');
      await app.press('Check again');

      await app.shows('Sent to Grace H.');
      expect(await transfersOf(ada)).toHaveLength(1);
      await app.press('Send to them again');
      expect(await app.page.getByLabel('Amount').inputValue()).toBe('');
    });

    it('keeps its key through a reload in mid-flight, through checks that are turned away, and while it is pending', async () => {
      expectedFaults = /status of (429|503)/;
      await reviewTransfer();
      const keys = new Set<string>();
      const answers = ['none', 429, 503, 202];
      await app.page.route(TRANSFERS, async (route) => {
        keys.add(route.request().headers()['idempotency-key']);
        const status = answers.shift();
        if (status !== 'none')
          await (status
            ? route.fulfill({ status, json: status === 202 ? { status: 'Pending' } : undefined })
            : route.continue());
      });

      await app.press('Confirm and send');
      await eventually(() => expect(keys.size).toBe(1));
      await app.page.reload();
      for (const words of ['too many tries', 'not answering', 'still being worked on', 'Sent to Grace H.']) {
        await app.press('Check again');
        await app.shows(words);
      }

      expect([keys.size, await grace.balance()]).toEqual([1, '12.50']);
    });

    it('sends nothing from a second tab, once the first has stopped checking', async () => {
      expectedFaults = /ERR_FAILED/;
      await reviewTransfer();
      await app.page.route(TRANSFERS, (route) => route.abort(), { times: 1 });
      await app.press('Confirm and send');
      await app.shows(UNKNOWN);
      const second = await app.page.context().newPage();
      await second.goto(app.page.url());
      await second.getByText(UNKNOWN).waitFor();
      await app.press('Stop checking');
      await app.press('I have looked: stop checking');
      await app.page.waitForURL('**/app/activity');

      await second.getByRole('button', { name: 'Check again' }).click();

      await second.getByText('Nothing was sent, since another tab').waitFor();
      expect(await transfersOf(ada)).toEqual([]);
    });

    it("opens a link with the link's payee, whoever was typed there the last time", async () => {
      const link = `/send?to=${grace.customerNumber}`;
      await signIn(ada, link);
      await app.fill({ 'Their customer number': '12345678' });

      await app.goto(link);

      expect(await app.page.getByLabel('Their customer number').inputValue()).toBe(grace.customerNumber);
    });

    it('never pays as someone who has signed in since in another tab, and keeps what was typed', async () => {
      expectedFaults = /status of 401/;
      const other = await product.customer({ funds: '100' });
      await reviewTransfer();
      // Or the page would find out before the click.
      await app.page.route('**/wallets?*', () => undefined);
      const tab = await app.page.context().newPage();
      await tab.goto(`${product.addresses.gatewayUrl}/app/login`);
      await tab.locator('#username').fill(other.email);
      await tab.locator('#password').fill(other.password);
      await tab.locator('#password').press('Enter');
      await tab.getByText('Hello, Test').waitFor();

      await app.press('Confirm and send');

      await app.shows('Someone else has signed in');
      expect(await grace.balance()).toBe('0.00');
      await app.page.unroute('**/wallets?*');
      await app.signIn(ada, `/send?to=${grace.customerNumber}`);
      expect(await app.page.getByLabel('Amount').inputValue()).toBe('12.50');
    });

    it('shows a held transfer as held, and cancels it', async () => {
      await office.rule({
        kind: 'KycLevel',
        action: 'Review',
        requiredKycStatus: 'IdentityVerified',
        maxAmount: '1000',
        currency: 'USD',
      });
      await reviewTransfer('1,500');
      await app.press('Confirm and send');
      await app.shows('waiting for a security check');
      await app.check('transaction-held');

      await app.press('Cancel this transfer');
      await app.shows('The $1,500.00 stays in your wallet');
      await app.check('cancel');
      await app.press('Yes, cancel it');

      await app.shows('It was cancelled before any money moved');
      expect((await ada.wallet()).availableBalance).toBe('2000.00');
    });

    it('withdraws, and shows when the bank has paid', async () => {
      await signIn(ada, '/withdraw');
      await app.fill({ 'Bank account': 'DE89 3704 0044 0532 0130 00', Amount: '50' });
      await app.check('withdraw');
      await app.press('Continue');
      await app.press('Confirm and withdraw');
      await app.shows('on its way to the bank');

      const [{ id }] = await ada.all('/transactions', { type: 'Withdrawal' });
      await product.officer.post(`/admin/transactions/${id}/settle`, { reference: id }).expect(200);

      await app.shows(/Completed.*You paid \$50\.00/);

      // The bank module is off here, and a request to it would be a fault.
      await app.goto('/add-money');
      await app.shows('Money cannot be added by bank transfer here');
    });
  });

  describe('requests', () => {
    it('gives a link that is paid after signing in, which the requester sees', async () => {
      const requester = await signIn(grace, '/receive');
      await app.shows('Your customer number');
      await app.check('receive');
      await app.press('Requests');
      await app.press('New request');
      await app.fill({ Amount: '20', Note: 'Concert tickets' });
      await app.check('new-request');
      await app.press('Create request');
      await app.page.getByRole('img', { name: 'QR code' }).waitFor();
      await app.check('request-own');
      const link = await app.page.getByLabel('Link', { exact: true }).inputValue();

      await (await open()).page.goto(link);
      await app.press('Sign in');
      await app.enterPassword(ada);
      await app.press('Review and pay');
      await app.press('Confirm and send');

      await app.shows(/Sent to Grace H\..*Concert tickets/);
      await requester.shows('Status Paid');
      expect(await grace.balance()).toBe('20.00');
    });

    it('does not ask again for one whose payment is held', async () => {
      const { id } = await ask(grace, { payerCustomerNumber: ada.customerNumber });
      await office.rule({ kind: 'BlockedIp', action: 'Review', ipAddress: REVIEWED_ADDRESS });
      await ada.post(`/payment-requests/${id}/pay`).set('X-Forwarded-For', REVIEWED_ADDRESS).expect(202);

      await signIn(ada, `/requests/${id}`);

      await app.shows('Being paid');
      expect(await app.text()).not.toMatch(/Review and pay|Decline/);
    });

    it('shows that the payment of one was refunded', async () => {
      const { id } = await ask(grace, {});
      await office.reverse(await bodyOf(ada.post(`/payment-requests/${id}/pay`), 201)).expect(201);

      await signIn(grace, `/requests/${id}`);

      await app.shows('Refunded $8.00');
      await app.check('request-refunded');
    });

    it('declines one and cancels another', async () => {
      await ask(grace, { payerCustomerNumber: ada.customerNumber, description: 'Taxi home' });
      await ask(ada, { description: 'x'.repeat(500) });
      await signIn(ada, '/requests');
      await app.shows('Taxi home');
      await app.check('requests');

      await app.press(/^Grace H\. asks/);
      await app.shows('asks for');
      await app.check('request-to-pay');
      await app.press('Decline');
      await app.press('Yes, decline it');
      await app.shows('Status Declined');
      await app.press('Back');
      await app.press(/^Your link/);
      await app.press('Cancel this request');
      await app.press('Yes, cancel it');

      await app.shows('Status Cancelled');
      await app.check('request-cancelled');
    });
  });

  describe('the profile', () => {
    it('changes details, gives the data, keeps the theme, and signs out', async () => {
      await signIn(ada, '/profile/details');
      await app.fill({ 'Last name': 'King', Phone: '+44 20 7946 0958' });
      await app.check('details');
      await app.press('Save');
      await app.shows(/Ada King.*it needs Keycloak/);
      await app.check('profile');
      expect(JSON.parse(await downloaded('Download your data')).customer.phoneNumber).toBe('+442079460958');

      await app.press('Switch to the dark theme');
      await app.press('Sign out');

      await app.shows('Create an account');
      expect(await app.page.locator('html').getAttribute('data-mantine-color-scheme')).toBe('dark');
    });

    it('signs out everywhere and says so, and offers no notices where none are sent', async () => {
      await signIn(ada, '/profile');
      await app.shows('Protect your account');
      await app.page.waitForLoadState('networkidle');
      expect(await app.text()).not.toContain('Emails from us');
      await app.press(/^Protect your account/);
      await app.press('Sign out everywhere');
      await app.press('Yes, sign out');

      await app.shows('You are signed out everywhere Your account is not locked.');
      await eventually(() => ada.get('/wallets').expect(401));
    });

    it('says what to do next when a lock ends the session and its answer is lost', async () => {
      expectedFaults = /status of (?:401|503)/;
      await signIn(ada, '/protect');
      await app.page.route('**/me/lock', async (route) => {
        await ada.post('/customers/me/lock').expect(204);
        await route.fulfill({ status: 503, json: {} });
      });
      await app.press('Lock my account');
      await app.press('Yes, lock it');

      await app.shows(/You asked to lock your account.*choose a new password/);
    });

    it("leads to the identity provider's pages and mail, where it has them", async () => {
      expectedFaults = /status of 409.*password-reset/;
      await open();
      await app.page.route('**/app/session', async (route) =>
        route.fulfill({ json: { ...(await (await route.fetch()).json()), accountActions: true } }),
      );
      await app.goto('/forgot-password');
      await app.fill({ Email: ada.email });
      await app.press('Email me a link');
      await app.shows('sending email is not set up here');
      await app.check('forgotten-password-form');

      await app.page.route('**/second-factors', (route) =>
        route.fulfill({ json: { items: [], nextCursor: null } }),
      );
      await app.signIn(ada, '/profile');
      await app.shows('Verify your email');
      await app.check('profile-with-keycloak');
      await app.page.route('**/app/login?*', (route) => route.fulfill({ status: 204 }));
      for (const [name, action] of [
        [/^Change password/, 'UPDATE_PASSWORD'],
        [/^Set up a second/, 'CONFIGURE_TOTP'],
      ] as const) {
        const [sent] = await Promise.all([app.page.waitForRequest('**/app/login?*'), app.press(name)]);
        expect(Object.fromEntries(new URL(sent.url()).searchParams)).toEqual({
          returnTo: '/app/profile',
          action,
          hint: ada.email,
          language: 'en',
        });
      }
    });

    it("does not undo an officer's correction", async () => {
      expectedFaults = /409/;
      await signIn(ada, '/profile/details');
      await app.fill({ Phone: '+44 20 7946 0958' });
      await product.officer
        .patch(`/admin/customers/${ada.id}`, { lastName: 'King', reason: 'Her passport' })
        .expect(200);

      await app.press('Save');
      await app.shows('Your details were changed meanwhile');
      await app.press('Save');

      await app.shows(/Ada King.*it needs Keycloak/);
      expect(await bodyOf(ada.get('/customers/me'))).toMatchObject({
        lastName: 'King',
        phoneNumber: '+442079460958',
      });
    });

    it('gives up a remainder that the fee makes too small to move', async () => {
      for (const type of ['Transfer', 'Withdrawal']) await office.setFee(type, { fixed: '0.25' }).expect(200);
      await product.deposit(grace, '0.01').expect(201);
      await signIn(grace, '/profile/close');

      await app.page.getByLabel('I give up $0.01').check();
      await app.check('closing-forfeit');
      await app.press('Close my account');

      await app.shows('Your account is closed');
    });

    it('closes the account once it is empty', async () => {
      await signIn(ada, '/profile/close');
      await app.shows('You still have $2,000.00');
      await app.check('closing');
      await ada.pay(grace, '2000').expect(201);

      await app.page.getByLabel('I want to close my account').check();
      await app.press('Close my account');

      await app.shows('Your account is closed');
      await app.check('closed');
      expect((await bodyOf(product.support.get(`/customers/${ada.id}`))).status).toBe('Closed');
    });
  });
});
