import { readFileSync } from 'node:fs';
import type { Browser } from 'playwright-core';
import { IBAN } from '../bank/bank.files';
import { eventually, ownProduct, type Product } from '../harness';
import { bodyOf, REASON } from '../harness/back-office';
import type { Customer } from '../harness/client';
import {
  act,
  begin,
  buttonsOf,
  choose,
  click,
  dialogOf,
  fill,
  finish,
  rowsOf,
} from '../harness/console.steps';
import { HURRIED, launchChromium, staffPerson, WebPage } from '../harness/web.page';

const dayOf = (daysAgo: number) => new Date(Date.now() - daysAgo * 86_400_000).toISOString().slice(0, 10);
const [OPENING, FIRST, SECOND] = [3, 2, 1].map(dayOf);
const Reason = REASON.reason;

/** As a German bank writes it, with no balance. */
const csv = (name: string, day: string, ...rows: string[]) => ({
  name,
  mimeType: 'text/csv',
  buffer: Buffer.from(
    [
      'Umsätze;Girokonto',
      '',
      'Buchungstag;Begünstigter;Verwendungszweck;Betrag',
      ...rows.map((row) => `${day.split('-').reverse().join('.')};${row}`),
    ].join('\r\n'),
    'latin1',
  ),
});

// The tests follow one account from its first day, and so run in order.
describe('the bank in the console', () => {
  let running: Awaited<ReturnType<typeof ownProduct>>, product: Product, browser: Browser;
  let admin: WebPage, officer: WebPage, support: WebPage, ada: Customer;
  let expectedFaults: RegExp | undefined;

  async function downloaded(staff: WebPage, button: string) {
    const [file] = await Promise.all([staff.page.waitForEvent('download'), finish(staff, button)]);
    return readFileSync(await file.path(), 'utf8');
  }
  async function openLine(staff: WebPage, text: string) {
    await staff.goto('/bank/lines');
    await rowsOf(staff, 'Lines').filter({ hasText: text }).getByRole('link').click();
    await staff.shows('What the bank says');
  }

  beforeAll(async () => {
    const settings = {
      ...HURRIED,
      Transaction__PaymentSources: 'cards',
      Banking__Enabled: 'true',
      Wallet__Currencies: 'EUR,USD',
      Transaction__SecondApprovalAbove: 'EUR:1000',
    };
    [browser, running] = await Promise.all([launchChromium(), ownProduct('monolith', settings)]);
    product = running.product;
    [admin, officer, support] = await Promise.all(
      ['admin', 'officer', 'support'].map(async (role) => {
        const person = await staffPerson(product, [`wf-${role}`], { email: `${role}@bank.example` });
        return (await WebPage.open(browser, product, 'console')).signIn(person, '/bank/accounts');
      }),
    );
    ada = await product.customer();
  });
  afterEach(() => {
    const faults = [admin, officer, support].flatMap((web) => web.faults.splice(0));
    const unexpected = faults.filter((fault) => !expectedFaults?.test(fault));
    expectedFaults = undefined;
    expect(unexpected).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), running?.sandbox.stop()]));

  it('adds an account, which another officer approves with its details before them', async () => {
    await begin(admin, 'Add a bank account');
    await choose(admin, { Currency: 'EUR' });
    await admin.fill({
      'Name for staff': 'Main',
      'Account holder': 'Example Wallet Ltd',
      IBAN,
      'Opening date': OPENING,
      'Opening balance': '0',
    });
    for (const label of ['Takes top-ups', 'Pays out']) await admin.page.getByLabel(label).check();
    await finish(admin, 'Add account');
    await admin.shows('This account was asked for by you');
    expect(await buttonsOf(admin)).not.toContain('Approve');

    await officer.goto('/bank/accounts');
    await officer.shows('asked for by admin@bank.example');
    await officer.check('bank-accounts');
    await begin(officer, 'Approve');
    expect(await dialogOf(officer).innerText()).toContain(IBAN);
    await finish(officer, 'Approve account');
    expect(await bodyOf(ada.get('/bank/top-up?currency=EUR'))).toMatchObject({ iban: IBAN });
  });

  it('helps with a CSV file’s columns, refuses what does not add up, and imports the oldest first', async () => {
    expectedFaults = /status of 422.*statements/;
    const { reference } = await bodyOf(ada.get('/bank/top-up?currency=EUR'));
    await product.deposit(ada, '100', { currency: 'EUR', source: 'cards' }).expect(201);
    await admin.goto('/bank/upload');
    await admin.page
      .getByLabel('Statement files')
      .setInputFiles([
        csv('a.csv', SECOND, `Ada;${reference};2.000,00`),
        csv(
          'b.csv',
          FIRST,
          'Jörg;<b>Miete</b>;40,00',
          'Acquirer;Cards;97,50',
          'Bank;Charges;-5,00',
          'Eva;Astray;12,00',
          'Eva;Sent back;-12,00',
        ),
      ]);
    await admin.shows(/a\.csv.*name its columns.*b\.csv.*name its columns/);
    await begin(admin, 'CSV columns');
    await admin.shows('Buchungstag Begünstigter Verwendungszweck Betrag');
    await choose(admin, {
      'Order of dates': 'Day first, as 31.01.2026',
      'Booking date': 'Buchungstag',
      'Amount, with its sign': 'Betrag',
      'Payer’s name (optional)': 'Begünstigter',
    });
    await admin.page.getByRole('checkbox', { name: 'Verwendungszweck' }).check();
    await admin.check('bank-columns');
    await finish(admin, 'Save columns');

    await admin.press('Preview');
    await admin.shows(/b\.csv Needs its closing balance.*a\.csv Needs its closing balance/i);
    const closing = (file: string) =>
      admin.page.getByRole('region', { name: file }).getByLabel('Closing balance');
    await closing('b.csv').fill('123.50');
    await closing('a.csv').fill('2,132.50');
    await admin.press('Preview');
    await admin.shows('The lines lead to 132.50 EUR, and the bank says 123.50. Check the account');
    expect(await admin.page.getByRole('button', { name: 'Import 2 files' }).isDisabled()).toBe(true);
    await closing('b.csv').fill('132.50');
    await admin.press('Preview');
    await admin.shows(/5, of which 5 new.*It builds on the files above/);
    await admin.check('bank-upload');
    expect(await product.support.all('/admin/bank/statements')).toEqual([]);
    await admin.press('Import 2 files');
    await admin.shows(/0 booked, 0 matched, 5 open.*It waits for a second officer/);

    await officer.goto('/');
    await officer.press(/^The EUR statement of/);
    await officer.shows('This import was asked for by admin@bank.example');
    await officer.check('bank-statement');
    await act(officer, 'Approve', {}, 'Approve statement');
    await officer.shows('1 booked, 0 matched, 0 open');
    expect(await ada.balance('EUR')).toBe('2100.00');
  });

  it('ends open lines: as a deposit, as own funds, against each other, and as a source’s net payment, which can be undone', async () => {
    await openLine(support, 'Miete');
    await support.shows(/It has no reference.*Jörg.*<b>Miete<\/b>/);
    expect(await buttonsOf(support)).toEqual([]);

    await openLine(officer, 'Miete');
    await begin(officer, 'Book', { Reason });
    await officer.page.getByLabel('A customer’s deposit').check();
    await fill(officer, { 'Customer number': ada.customerNumber });
    await officer.shows(ada.email);
    await finish(officer, 'Book line');
    await officer.shows('The line is booked.');
    expect(await ada.balance('EUR')).toBe('2140.00');

    await openLine(officer, 'Charges');
    await begin(officer, 'Book', { Reason });
    await officer.page.getByLabel('Own funds').check();
    await finish(officer, 'Book line');
    await officer.press(/^Transaction /);
    await officer.shows(/Own-funds booking of €5\.00.*From Own funds To Bank.*The debit of €5\.00/);

    await openLine(officer, 'Astray');
    await begin(officer, 'Match');
    await officer.page.getByRole('tab', { name: 'Other open lines' }).click();
    await officer.page.getByLabel('The debit of €12.00').check();
    await finish(officer, 'Match line');
    await officer.shows('The line is matched.');

    await openLine(officer, 'Cards');
    await begin(officer, 'Match');
    await officer.page.getByRole('tab', { name: 'A source and a period' }).click();
    await officer.fill({ 'First day': OPENING, 'Last day': dayOf(0) });
    await fill(officer, { Source: 'cards' });
    await officer.shows('The line +€97.50 Picked (1) +€100.00 Difference -€2.50');
    await click(officer, 'Match line');
    await officer.shows('The sum is not the line’s.');
    await officer.page.getByLabel('Book the difference of -€2.50 as own funds').check();
    await finish(officer, 'Match line');
    await officer.shows('The line is matched.');
    await act(officer, 'Undo the match', { Reason }, 'Undo match');
    await officer.shows('its match was undone');
    await begin(officer, 'Match');
    await officer.page.getByLabel('Deposit of €100.00').check();
    await officer.shows('Picked (1) +€100.00');
    await officer.check('bank-match');
    await click(officer, 'Go back');
  });

  it('records by hand what a line has booked only once the officer says that it is another payment', async () => {
    expectedFaults = /status of 409.*deposits/;
    await officer.goto(`/customers/${ada.id}`);
    await begin(officer, 'Move money > Record a deposit', { Amount: '40', Reference: 'by-hand' });
    for (const name of ['Review', 'Deposit']) await click(officer, name);
    await officer.page.getByLabel('This is another payment').check();
    expect(await ada.balance('EUR')).toBe('2140.00');
    await finish(officer, 'Review', 'Deposit');
    expect(await ada.balance('EUR')).toBe('2180.00');
  });

  it('warns before a payout file’s second download, and takes two officers to fail what is in it', async () => {
    const account = { name: 'Ada Lovelace', iban: 'NL91ABNA0417164300' };
    const payout = await bodyOf(
      ada.withdraw('30', { currency: 'EUR', destination: undefined, account }),
      202,
    );
    await officer.goto('/bank/payout-files');
    await act(officer, 'Make a payout file', {}, 'Make file');
    await officer.shows('Payout file of €30.00');
    await begin(officer, 'Download');
    const file = await downloaded(officer, 'Download file');
    expect(file).toContain(account.iban);

    await admin.page.goto(officer.page.url());
    await begin(admin, 'Download');
    await admin.shows(/may be paid twice\. It was downloaded by: officer@bank\.example/);
    await click(admin, 'Download again');
    await admin.shows('Look at the bank’s orders first.');
    await admin.page.getByLabel('The bank does not have this file').check();
    expect(await downloaded(admin, 'Download again')).toBe(file);

    await officer.goto(`/transactions/${payout.id}`);
    await begin(officer, 'Fail', { 'The bank’s reason': 'The account is closed' });
    await dialogOf(officer).getByLabel('Reason', { exact: true }).fill(Reason);
    await finish(officer, 'Fail withdrawal');
    await officer.shows('Failing it was asked for by you');
    expect(await buttonsOf(officer)).toEqual(['Reject', 'Settle']);
    await admin.goto(`/transactions/${payout.id}`);
    await act(admin, 'Approve', { Reason }, 'Fail withdrawal');
    expect(await ada.wallet('EUR')).toMatchObject({ availableBalance: '2180.00' });
  });

  it('voids a statement with two officers, and keeps the report, the journal and the trail of it all', async () => {
    const [latest] = await product.support.all('/admin/bank/statements');
    for (const staff of [officer, admin]) {
      await staff.goto(`/bank/statements/${latest.id}`);
      if (staff === officer) await act(staff, 'Void', { Reason }, 'Void statement');
      else await act(staff, 'Approve', {}, 'Approve voiding');
    }
    await eventually(async () =>
      expect((await bodyOf(product.support.get(`/admin/bank/statements/${latest.id}`))).status).toBe(
        'Voided',
      ),
    );

    await officer.goto('/');
    await officer.shows(/EUR at the bank.*At the bank €132\.50/);
    await officer.press('Open the report');
    await act(officer, 'Sign off', { Note: 'The acquirer is asked' }, 'Sign off report');
    await officer.shows(/Unexplained €0\.00.*The acquirer is asked/);
    await officer.check('bank-report');

    await support.goto('/books');
    await begin(support, 'Export the journal');
    await support.fill({ 'First day': OPENING, 'Last day': dayOf(0) });
    expect(await downloaded(support, 'Download')).toContain('EUR,OwnFunds,OwnFunds');
    await begin(support, 'Export balances');
    expect(await downloaded(support, 'Download')).toContain(`${ada.id},EUR,180.00`);

    await admin.goto('/audit?trail=bank');
    await admin.shows(/Signed off the daily report.*Voided a bank statement.*Added a bank account/);
  });
});
