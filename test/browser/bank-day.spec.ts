import { readFileSync } from 'node:fs';
import type { Browser } from 'playwright-core';
import { encode } from 'uqr';
import { balance, camt, details, IBAN, money, page, tag } from '../bank/bank.files';
import { ownProduct, type Product } from '../harness';
import { bodyOf } from '../harness/back-office';
import { act, begin, finish } from '../harness/console.steps';
import { HURRIED, launchChromium, staffPerson, WebPage } from '../harness/web.page';

const TODAY = new Date().toISOString().slice(0, 10);
const ACCOUNT = { holderName: 'Example Wallet Ltd', iban: IBAN, bic: 'COBADEFFXXX', currency: 'EUR' };

let running: Awaited<ReturnType<typeof ownProduct>>, product: Product, browser: Browser;

beforeAll(async () => {
  const settings = { ...HURRIED, Banking__Enabled: 'true', Wallet__Currencies: 'EUR,USD' };
  [browser, running] = await Promise.all([launchChromium(), ownProduct('monolith', settings)]);
  product = running.product;
  const terms = { name: 'Main', openingDate: TODAY, openingBalance: '0', takesTopUps: true, paysOut: true };
  await product.admin.post('/admin/bank/accounts', { ...ACCOUNT, ...terms }).expect(201);
});
afterAll(() => Promise.all([browser?.close(), running?.sandbox.stop()]));

const openApp = async (customer) =>
  (
    await WebPage.open(browser, product, 'app', { permissions: ['clipboard-read', 'clipboard-write'] })
  ).signIn(customer);

async function copy(app: WebPage, label: string): Promise<string> {
  await app.press(`Copy: ${label}`);
  return app.page.evaluate('navigator.clipboard.readText()');
}

const booked = (amount: string, detail: string) =>
  tag('Ntry', money(amount), tag('Sts', 'BOOK'), tag('BookgDt/Dt', TODAY), details(detail));

async function upload(officer: WebPage, closing: string, ...entries: string[]) {
  const buffer = Buffer.from(camt(page(balance('CLBD', closing, TODAY), ...entries)));
  await officer.goto('/bank/upload');
  await officer.page
    .getByLabel('Statement files')
    .setInputFiles({ name: 'today.xml', mimeType: 'text/xml', buffer });
  await officer.press('Preview');
  await officer.press('Import 1 file');
  await officer.shows('View the statement');
}

it('takes money from a bank transfer to a payout and a signed report, in the pages alone', async () => {
  const app = await openApp(await product.customer());
  const officer = await WebPage.open(browser, product, 'console');
  await officer.signIn(await staffPerson(product, ['wf-officer']), '/bank');

  await app.press('Add money');
  const topUp = booked('100.00', tag('RmtInf/Ustrd', await copy(app, 'Reference')));
  await upload(officer, '100.00', topUp);

  await app.press('Back');
  await app.shows('Available in EUR €100.00');
  await app.press('Withdraw');
  await app.fill({ IBAN: 'NL91 ABNA 0417 1643 00', Amount: '40' });
  await app.press('Continue');
  await app.press('Confirm and withdraw');
  await app.shows('on its way to the bank');

  await officer.goto('/bank/payout-files');
  await act(officer, 'Make a payout file', {}, 'Make file');
  await begin(officer, 'Download');
  const [download] = await Promise.all([
    officer.page.waitForEvent('download'),
    finish(officer, 'Download file'),
  ]);
  const file = readFileSync(await download.path(), 'utf8');
  expect(file).toMatch(/>40\.00<\/InstdAmt>.*Test Customer.*NL91ABNA0417164300/s);

  await upload(
    officer,
    '60.00',
    topUp,
    booked('-40.00', tag('Refs/EndToEndId', /<EndToEndId>(\w+)/.exec(file)[1])),
  );
  await app.shows(/Completed.*You paid €40\.00/);

  await officer.goto('/bank/report');
  await act(officer, 'Sign off', { Note: 'All is booked' }, 'Sign off report');
  await officer.shows(/Unexplained €0\.00.*All is booked/);
  expect(await product.support.all('/admin/bank/reports')).toMatchObject([
    { bank: '60.00', books: '60.00', owed: '60.00', onlyAtBank: { count: 0 }, onlyInBooks: { count: 0 } },
  ]);
  expect([...app.faults, ...officer.faults]).toEqual([]);
  await Promise.all([app.close(), officer.close()]);
});

it('gives the details to copy or scan, checks an IBAN as it is typed, and offers it again', async () => {
  const customer = await product.customer();
  await product.deposit(customer, '30', { currency: 'EUR' }).expect(201);
  const { reference } = await bodyOf(customer.get('/bank/top-up?currency=EUR'));
  const app = await openApp(customer);
  await app.shows('Add money');
  await app.check('home-with-bank');
  await app.press('Add money');
  await app.shows('DE89 3704 0044 0532 0130 00');
  await app.check('add-money');
  expect(await copy(app, 'IBAN')).toBe(IBAN);
  const drawn = await app.page.getByRole('img', { name: 'QR code' }).locator('path').getAttribute('d');
  const epc = `BCD\n002\n1\nSCT\nCOBADEFFXXX\nExample Wallet Ltd\n${IBAN}\n\n\n${reference}`;
  expect(drawn.match(/\d+ \d+/g)).toEqual(
    encode(epc, { ecc: 'M', border: 4 }).data.flatMap((row, y) =>
      row.flatMap((isDark, x) => (isDark ? `${x} ${y}` : [])),
    ),
  );

  await app.goto('/withdraw');
  await app.fill({ IBAN: 'NL91 ABNA 0417 1643 0' });
  expect(await app.text()).not.toMatch(/not an IBAN|mistake/);
  await app.page.getByLabel('IBAN').press('1');
  await app.shows('This IBAN has a typing mistake');
  await app.fill({
    'Account holder': 'Zoë Other',
    IBAN: 'nl91 abna 0417 1643 00',
    BIC: 'ABNA',
    Amount: '10',
  });
  await app.press('Continue');
  await app.shows('This is not a BIC');
  await app.fill({ BIC: 'abnanl2a' });
  await app.press('Continue');
  const facts = 'Account holder Zoë Other IBAN NL91 ABNA 0417 1643 00 BIC ABNANL2A';
  await app.shows(facts);
  await app.check('withdraw-to-account-review');
  await app.press('Confirm and withdraw');
  await app.shows(new RegExp(`on its way to the bank.*${facts}`));

  await app.goto('/withdraw');
  await app.press(/^Zoë Other/);
  await app.fill({ Amount: '5' });
  await app.check('withdraw-to-account');
  await app.press('Continue');
  await app.shows(facts);
  expect(app.faults).toEqual([]);
  await app.close();
});
