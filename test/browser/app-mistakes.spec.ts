import { readFileSync } from 'node:fs';
import { type Customer, eventually, newPerson, ownProduct, PASSWORD, type Product, times } from '../harness';
import { backOffice, bodyOf } from '../harness/back-office';
import { RATES, rateTerms, setRate } from '../harness/exchange.desk';
import { HURRIED, launchChromium, WebPage } from '../harness/web.page';

describe('the app, where people could be misled', () => {
  let running: Awaited<ReturnType<typeof ownProduct>>, product: Product, browser;
  let ada: Customer, grace: Customer, app: WebPage;
  const office = backOffice(() => product);

  async function named(firstName: string, lastName: string) {
    const record = await bodyOf(
      product.anonymous.post('/auth/register', newPerson({ firstName, lastName })),
      201,
    );
    return product.signIn({ ...record, password: PASSWORD });
  }
  const signIn = async (person: Customer, path?: string, options?: object) =>
    (app = await WebPage.open(browser, product, 'app', options)).signIn(person, path);
  const confirm = () => app.page.getByRole('button', { name: 'Confirm and send' });
  const ask = (requester: Customer, more: object = {}) =>
    bodyOf(
      requester.post('/payment-requests', {
        amount: '8',
        currency: 'USD',
        payerCustomerNumber: ada.customerNumber,
        ...more,
      }),
      201,
    );
  async function review(amount = '12.50') {
    await app.fill({ Amount: amount });
    await app.press('Continue');
    await app.shows('to Grace H.');
  }

  beforeAll(async () => {
    [browser, running] = await Promise.all([launchChromium(), ownProduct('monolith', HURRIED)]);
    product = running.product;
  });
  beforeEach(async () => {
    [ada, grace] = await Promise.all([named('Ada', 'Lovelace'), named('Grace', 'Hopper')]);
    await product.deposit(ada, '2000').expect(201);
  });
  afterEach(() => app.close());
  afterAll(() => Promise.all([browser?.close(), running?.sandbox.stop()]));

  it('takes no second tap, 450 ms after Continue, for a confirmation', async () => {
    await signIn(ada, `/send?to=${grace.customerNumber}`);
    await app.fill({ Amount: '$42.75' });
    // The page times it, so that a slow host cannot stretch the gap.
    const tapped = app.page.evaluate(async () => {
      const find = () =>
        [...globalThis.document.querySelectorAll('button')].find(
          ({ textContent }) => textContent === 'Confirm and send',
        );
      await new Promise((resolve) =>
        new globalThis.MutationObserver(() => find() && resolve(0)).observe(globalThis.document, {
          childList: true,
          subtree: true,
        }),
      );
      await new Promise((resolve) => setTimeout(resolve, 450));
      find().click();
    });
    await app.press('Continue');
    await tapped;

    await confirm().click({ trial: true });
    expect(await grace.balance()).toBe('0.00');
    await confirm().click();
    await app.shows('You paid $42.75');
  });

  it("takes no payment on any screen while another's outcome is unknown", async () => {
    const { id } = await ask(grace);
    await signIn(ada, `/send?to=${grace.customerNumber}`);
    await review();
    await app.page.route('**/api/v1/transactions', (route) => route.abort(), { times: 1 });
    await app.press('Confirm and send');
    await app.shows('We do not know yet');

    for (const path of ['/withdraw', `/requests/${id}`]) {
      await app.goto(path);
      await app.shows('We do not know yet if this went through Send $12.50 to Grace H.');
    }
    await app.press('Check again');
    await app.shows('Sent to Grace H.');
    expect(await grace.balance()).toBe('12.50');
  });

  it('offers no confirmation of a request that is cancelled during the review', async () => {
    const { id } = await ask(grace);
    await signIn(ada, `/requests/${id}`);
    await app.press('Review and pay');
    await app.shows('Check and confirm');

    await grace.post(`/payment-requests/${id}/cancel`).expect(200);

    await app.shows('This request can no longer be paid.');
    await eventually(async () => expect(await confirm().getAttribute('disabled')).not.toBeNull());
  });

  it("goes from the review to its form with the browser's Back", async () => {
    await signIn(ada, `/send?to=${grace.customerNumber}`);
    await review();
    await app.page.waitForURL(/#confirm$/);

    await app.page.goBack();

    expect(await app.page.getByLabel('Amount').inputValue()).toBe('12.50');
  });

  it('opens the wallet that a request needs', async () => {
    await grace.post('/wallets', { currency: 'EUR' }).expect(201);
    await signIn(ada, `/requests/${(await ask(grace, { currency: 'EUR' })).id}`);
    await app.press('Review and pay');
    await app.check('review-no-wallet');
    expect(await app.text()).not.toMatch(/exchange/i);
    await app.press('Add a wallet in EUR');
    await app.shows('You need €8.00 more');
  });

  describe('with a rate', () => {
    const EXCHANGES = '**/api/v1/transactions/exchanges';
    beforeEach(() => setRate(product, 'EUR', rateTerms('0.9', 100)));
    afterEach(() => product.admin.send('delete', `${RATES}/EUR`).expect(204));

    it('exchanges what a payment lacks, at no price that was not shown, and leads back to the payment', async () => {
      await grace.post('/wallets', { currency: 'EUR' }).expect(201);
      await signIn(ada, `/send?to=${grace.customerNumber}&currency=EUR`);
      await review('89.10');
      await app.check('review-exchange');
      await app.press('Get €89.10 by exchange');
      await app.shows(
        /1 USD = 0\.891 EUR Middle rate 1 USD = 0\.9 EUR .* \$1\.00 Price holds for \d+ s You pay \$100\.00/,
      );

      await setRate(product, 'EUR', rateTerms('0.891', 0));
      await app.press('Confirm and exchange');
      await app.shows(/Middle rate 1 USD = 0\.891 EUR .* nothing was exchanged/);
      await app.check('exchange');
      expect(await ada.balance()).toBe('2000.00');

      await app.press('Confirm and exchange');
      await app.shows('-$100.00 +€89.10 Exchange');
      expect(await app.text()).not.toMatch(/Cancel|Report/);
      await app.press('Back to your payment');
      await app.press('Continue');
      await app.press('Confirm and send');
      await app.shows('You paid €89.10');
    });

    it('replaces a quote that runs out on a device whose clock is wrong, and exchanges once for a lost answer', async () => {
      await signIn(ada);
      await app.page.clock.setSystemTime(Date.now() + 3_600_000);
      await app.press('Exchange');
      await app.fill({ 'You pay': '0.01' });
      await app.shows('too small to buy any');
      await app.fill({ 'You pay': '10' });
      await app.shows(/Price holds for [3-5]\d s You pay \$10\.00 You get €8\.91/);
      await setRate(product, 'EUR', rateTerms('0.95', 0));
      await app.page.clock.setSystemTime(Date.now() + 3_661_000);
      await app.shows('You get €9.50 The earlier price ran out.');

      await app.page.route(EXCHANGES, (route) => route.fetch().then(() => route.abort()), { times: 1 });
      await app.press('Confirm and exchange');
      await app.shows('We do not know yet if this went through Exchange $10.00 for €9.50');
      await app.page.reload();
      await app.press('Check again');
      await app.shows('-$10.00 +€9.50 Exchange');
      expect([await ada.balance(), await ada.balance('EUR')]).toEqual(['1990.00', '9.50']);

      await office.reverse((await ada.all('/transactions'))[0]).expect(201);
      await app.goto('/activity');
      await app.shows(/Exchange reversed .*\+\$10\.00 -€9\.50 Exchange .*-\$10\.00 \+€9\.50/);
      await app.goto(`/wallets/${(await ada.wallet('EUR')).id}`);
      await app.shows(/Exchange reversed \$10\.00 for €9\.50 .* Exchange \$10\.00 for €9\.50/);
    });
  });

  // At any hour, the day in one of these is not UTC's.
  it.each(['Pacific/Kiritimati', 'Pacific/Pago_Pago'])(
    "gives a statement of the screen's day in %s",
    async (timezoneId) => {
      const wallet = await ada.wallet();
      const day = new Date(wallet.createdAt).toLocaleDateString('sv', { timeZone: timezoneId });
      const [{ completedAt }] = await ada.all('/transactions');
      await signIn(ada, `/wallets/${wallet.id}`, { timezoneId });
      expect(await app.page.getByLabel('First day').inputValue()).toBe(day);
      await app.fill({
        'Last day': new Date(completedAt).toLocaleDateString('sv', { timeZone: timezoneId }),
      });

      const [file] = await Promise.all([app.page.waitForEvent('download'), app.press('Download statement')]);

      expect(readFileSync(await file.path(), 'utf8')).toContain('2000.00');
    },
  );

  it('counts fees in the activity, and remembers a payee after many payments from others', async () => {
    await office.setFee('Transfer', { fixed: '0.25' }).expect(200);
    await ada.pay(grace, '100').expect(201);
    await signIn(ada, '/activity');
    await app.shows('-$100.25 with $0.25 fee');
    await app.check('activity-with-fee');

    await times(55, () => grace.pay(ada, '0.01').expect(201));
    await app.goto('/send');
    await app.shows(/Recent \w+ Grace H\./);
  });

  it("tells why the bank did not pay, and not the officer's own reason", async () => {
    const { id } = await bodyOf(ada.withdraw('20'), 202);
    const reasons = { reason: 'Ticket 4711', failureReason: 'The account is closed' };
    await product.officer.post(`/admin/transactions/${id}/fail`, reasons).expect(200);

    await signIn(ada, `/activity/${id}`);

    await app.shows('Reason The account is closed');
    expect(await app.text()).not.toContain('4711');
  });

  it('leads to all requests that wait, and tells a requester whom they asked and who paid', async () => {
    const [{ id }] = await times(4, () => ask(grace));
    await signIn(ada);
    await app.press('See all requests');
    await app.shows(/(Grace H\. asks.*){4}/);
    await app.close();

    await ada.post(`/payment-requests/${id}/pay`).expect(201);
    await signIn(grace, '/requests');
    await app.shows('You asked Ada L.');
    await app.goto(`/requests/${id}`);
    await app.shows('Paid by Ada L.');
  });

  it('clears a second window on sign-out, without waiting for its next request', async () => {
    await signIn(ada, '/profile');
    const second = await app.page.context().newPage();
    await second.goto(app.page.url());
    await second.getByText('Ada Lovelace').waitFor();
    await second.route('**/api/v1/**', () => undefined);

    await app.press('Sign out');

    await second.getByText('You have signed out in another window.').waitFor();
  });

  it('counts typing as activity', async () => {
    app = await WebPage.open(browser, product, 'app');
    await app.page.clock.install();
    await app.signIn(ada, '/send');
    await app.shows('available');
    await app.page.clock.fastForward(11_000);

    const sent = app.page.waitForRequest(
      (each) => each.url().endsWith('/app/session') && !each.headers()['x-background'],
    );
    await app.fill({ Note: 'A long story' });

    expect((await sent).method()).toBe('GET');
  });

  it('says that the account may be closed when the answer to that is lost', async () => {
    await signIn(grace, '/profile/close');
    await app.page.route('**/me/close', (route) => route.fetch().then(() => route.abort()));
    await app.page.getByLabel('I want to close my account').check();
    await app.press('Close my account');
    await app.shows('If you can no longer sign in, it is closed.');
  });

  it('shows why a download failed above the tabs', async () => {
    await signIn(ada, '/profile');
    await app.page.route('**/me/export', (route) => route.abort());
    await app.press('Download your data');

    const alert = app.page.getByRole('alert');
    await eventually(async () => {
      const [box, tabs] = [await alert.boundingBox(), await app.page.getByRole('navigation').boundingBox()];
      expect(box.y + box.height).toBeLessThanOrEqual(tabs.y + 1);
    });
  });
});
