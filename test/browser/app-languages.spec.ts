import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import english from '../../messages/app/en.json';
import { IBAN } from '../bank/bank.files';
import { type Customer, newPerson, ownProduct, PASSWORD, type Product } from '../harness';
import { backOffice, bodyOf } from '../harness/back-office';
import { exchange, rateTerms, setRate } from '../harness/exchange.desk';
import { MailServer } from '../harness/mail.server';
import { HURRIED, launchChromium, WebPage } from '../harness/web.page';

const ACCENTED = [...'áƀçðéƒĝĥíĵķĺɱñóþǫŕšţúṽŵẋýž'];

/** Each word in other letters, and two fifths longer. What stands in braces stays. */
function pseudo(message: string) {
  const longer = (word: string) => word + word.slice(0, Math.ceil(word.length * 0.4));
  const accented = (word: string) =>
    longer(word.toLowerCase()).replace(/./g, (letter) => ACCENTED[letter.charCodeAt(0) - 97]);
  return message.replace(/\{(?:[^{}]|\{[^{}]*\})*\}|[A-Za-z]+/g, (part) =>
    part.startsWith('{') ? part : accented(part),
  );
}
const say = (key: string) => pseudo(english[key]);
const ENGLISH_WORDS = new Set(
  Object.values(english).flatMap((each) => each.toLowerCase().match(/[a-z]{3,}/g) ?? []),
);

describe('the app in other languages', () => {
  const dir = mkdtempSync(join(tmpdir(), 'wallet-messages-'));
  let running: Awaited<ReturnType<typeof ownProduct>>, product: Product, browser, app: WebPage;
  const mail = new MailServer();
  let ada: Customer, bo: Customer;
  const office = backOffice(() => product);

  async function named(firstName: string) {
    const person = newPerson({ firstName, lastName: 'Öz', email: `${crypto.randomUUID()}@x.test` });
    return product.signIn({
      ...(await bodyOf(product.anonymous.post('/auth/register', person), 201)),
      password: PASSWORD,
    });
  }
  const open = async (options: object) => (app = await WebPage.open(browser, product, 'app', options));

  beforeAll(async () => {
    // Finnish carries the pseudo-language, so that the browser's own names of months and currencies are not English.
    writeFileSync(
      join(dir, 'fi.json'),
      JSON.stringify(Object.fromEntries(Object.keys(english).map((key) => [key, say(key)]))),
    );
    writeFileSync(join(dir, 'fr.json'), JSON.stringify({ 'start.signIn': 'Connexion </script><b>' }));
    await mail.start();
    [browser, running] = await Promise.all([
      launchChromium(),
      ownProduct('monolith', {
        ...HURRIED,
        Web__MessagesDir: dir,
        Web__Name: 'Raha',
        Web__KycUrl: 'https://id.example/start',
        Banking__Enabled: 'true',
        Events__Enabled: 'true',
        ...mail.settings,
      }),
    ]);
    product = running.product;
  });
  beforeEach(async () => {
    [ada, bo] = await Promise.all([named('Åsa'), named('Bö')]);
    await product.deposit(ada, '2000').expect(201);
  });
  afterEach(() => app.close());
  afterAll(async () => {
    await Promise.all([browser?.close(), running?.sandbox.stop(), mail.stop()]);
    rmSync(dir, { recursive: true });
  });

  it("starts in the browser's language, words errors in it, and takes a choice to the customer's other browsers", async () => {
    await (await open({ locale: 'de-AT' })).signIn(ada, '/send');
    await app.fill({ Kundennummer: '00000000', Betrag: '12,50' });
    await app.press('Weiter');
    await app.shows('Diese Nummer gehört zu keinem Kunden.');
    await app.check('german-send');
    await app.press('Profil');
    await app.page.getByLabel('Sprache').selectOption('tr');
    await app.shows('Güvenlik');
    await app.check('turkish-profile');
    expect((await bodyOf(ada.get('/customers/me'))).language).toBe('tr');
    await app.close();

    await (await open({ locale: 'en-US' })).signIn(ada);
    await app.shows('Merhaba, Åsa');
    await app.check('turkish-home');
  });

  it("shows an operator's message as text, and English for one that they left out", async () => {
    await (await open({ locale: 'fr-FR' })).goto();
    await app.shows('Connexion </script><b> Create an account');
  });

  it('shows no English and cuts no word, on any screen at 320 pixels', async () => {
    await office.setFee('Transfer', { fixed: '0.25' }).expect(200);
    const ask = (from: Customer, to?: Customer) =>
      bodyOf(
        from.post('/payment-requests', {
          amount: '1234.50',
          currency: 'USD',
          payerCustomerNumber: to?.customerNumber,
        }),
        201,
      );
    const [sent, payout, asked, own] = [
      await bodyOf(ada.pay(bo, '1042.80'), 201),
      await bodyOf(ada.withdraw('20', { destination: 'DE89370400440532013000' }), 202),
      await ask(bo, ada),
      await ask(ada),
    ];
    const bank = {
      name: 'Tili',
      currency: 'EUR',
      holderName: 'Raha Oy',
      iban: 'FI2112345600000785',
      bic: 'NDEAFIHH',
    };
    const terms = { openingDate: '2026-01-01', openingBalance: '0', takesTopUps: true, paysOut: true };
    await product.admin.post('/admin/bank/accounts', { ...bank, ...terms }).expect(201);
    await ada.post('/wallets', { currency: 'EUR' }).expect(201);
    await product.deposit(ada, '100', { currency: 'EUR' }).expect(201);
    const account = { name: 'Åsa Öz', iban: IBAN, bic: 'COBADEFFXXX' };
    const inEuros = await bodyOf(
      ada.withdraw('20', { currency: 'EUR', destination: undefined, account }),
      202,
    );
    await office.reverse(sent, { amount: '1' }).expect(201);
    await setRate(product, 'EUR', rateTerms('0.9', 100));
    const exchanged = (await exchange(ada, { amount: '100' })).body;
    await office.reverse(exchanged).expect(201);
    const report = await bodyOf(
      ada.post(`/transactions/${sent.id}/report`, { reason: 'Scam', description: 'Liput' }),
      201,
    );
    await product.officer
      .post(`/admin/transactions/reports/${report.id}/resolve`, {
        outcome: 'Declined',
        answer: 'Valitettavasti',
      })
      .expect(200);
    for (const [key, maxBalance] of Object.entries({
      'EmailVerified/USD': '500',
      'EmailVerified/EUR': '1500',
      'IdentityVerified/EUR': '15000',
    }))
      await product.admin.put(`/admin/transactions/limits/${key}`, { maxBalance }).expect(200);
    await open({ locale: 'fi-FI', viewport: { width: 320, height: 640 } });
    const faults: string[] = [];

    async function look(name: string, shown: string) {
      await app.shows(say(shown));
      await app.check(`pseudo-${name}`);
      const { texts, cut } = await app.page.evaluate(wordsOnPage);
      const words = texts
        .join(' ')
        .replace(/http\S+|\S+@\S+|[\da-f-]{36}|\b[A-Z]{3}\b/g, '')
        .toLowerCase()
        .match(/\p{L}+/gu);
      faults.push(
        ...words.filter((word) => ENGLISH_WORDS.has(word)).map((word) => `${name}: English "${word}"`),
      );
      faults.push(...cut.map((word) => `${name}: cut "${word}"`));
    }
    async function visit(screens: Record<string, [path: string, shown: string]>) {
      for (const [name, [path, shown]] of Object.entries(screens)) {
        await app.goto(path);
        await look(name, shown);
      }
    }

    await visit({
      welcome: ['/', 'start.noSurprises'],
      'sign-up': ['/sign-up', 'start.password'],
      reset: ['/forgot-password', 'start.forgottenPassword'],
      closed: ['/closed', 'start.yourAccountClosed'],
      locked: ['/locked', 'protect.contactToUnlock'],
      'signed-out': ['/signed-out', 'protect.signedOut'],
      nowhere: ['/no/such', 'start.goStart'],
    });
    await app.signIn(ada);
    await visit({
      home: ['/', 'home.waitingForYou'],
      activity: ['/activity', 'activity.refund'],
      sent: [`/activity/${sent.id}`, 'report.answer'],
      payout: [`/activity/${payout.id}`, 'activity.bankAccount'],
      'not-found': [`/activity/${asked.id}`, 'common.notFound'],
      withdraw: ['/withdraw', 'activity.bankAccount'],
      'payout-to-account': [`/activity/${inEuros.id}`, 'bank.accountHolder'],
      'add-money': ['/add-money', 'limits.ifYouSendMore'],
      exchange: ['/exchange?toCurrency=EUR&toAmount=1234.50', 'exchange.midRate'],
      exchanged: [`/activity/${exchanged.id}`, 'activity.takenBack'],
      receive: ['/receive', 'requests.copyLink'],
      requests: ['/requests', 'requests.yourLink'],
      'new-request': ['/requests/new', 'requests.createRequest'],
      'own-request': [`/requests/${own.id}`, 'requests.askedOf'],
      'new-wallet': ['/wallets/new', 'home.addACurrency'],
      wallet: [`/wallets/${(await ada.wallet()).id}`, 'entryType.Fee'],
      profile: ['/profile', 'limits.noRoom'],
      details: ['/profile/details', 'profile.save'],
      closing: ['/profile/close', 'profile.closeMyAccount'],
      request: [`/requests/${asked.id}`, 'requests.decline'],
    });
    await app.press(say('requests.decline'));
    await look('question', 'common.keepIt');
    await app.goto(`/activity/${sent.id}`);
    await app.shows(say('report.answer'));
    expect(await app.text()).not.toContain(say('activity.sendThemAgain'));
    await app.goto(`/activity/${payout.id}`);
    await app.press(say('report.reportThis'));
    await app.press(say('report.send'));
    await look('report', 'report.chooseReason');
    await app.page.getByLabel(say('report.NotMine')).check();
    // From another browser meanwhile, so that this one is told that it is reported already.
    await ada.post(`/transactions/${payout.id}/report`, { reason: 'NotMine' }).expect(201);
    await app.press(say('report.send'));
    await look('reported', 'report.lockNow');
    await visit({ protect: ['/protect', 'protect.lockIf'] });
    await app.page.route('**/me/lock', (route) => route.fulfill({ status: 503, json: {} }));
    await app.press(say('protect.lock'));
    await app.press(say('protect.lockYes'));
    await look('lock', 'protect.lockUnknown');
    await app.press(say('common.goBack'));
    await app.press(say('protect.signOut'));
    await look('sign-out', 'protect.signOutEffect');
    await app.goto('/add-money');
    const link = app.page.getByRole('link', { name: say('limits.verifyYourIdentity') });
    expect(await link.getAttribute('href')).toBe('https://id.example/start');
    await app.goto('/withdraw?currency=EUR');
    await app.shows(say('bank.recentAccounts'));
    await app.fill({ [say('bank.iban')]: 'DE12', [say('bank.bicOptional')]: '1' });
    await app.press(say('payments.continue'));
    await look('withdraw-to-account', 'field.not_a_bic');
    await app.goto('/send');
    await app.press(say('payments.continue'));
    await look('send', 'common.enterAnAmount');
    await app.fill({
      [say('payments.theirCustomerNumber')]: bo.customerNumber,
      [say('payments.amount')]: '5',
    });
    await app.press(say('payments.continue'));
    await look('review', 'payments.youPay');
    await app.page.route('**/api/v1/transactions', (route) => route.abort());
    await app.press(say('payments.confirmAndSend'));
    await app.press(say('common.stopChecking'));
    await look('unknown', 'common.checkAgain');
    await app.page.context().clearCookies();
    await app.page.unroute('**/api/v1/transactions');
    await look('ended', 'common.signInAgain');

    expect(faults).toEqual([]);
  }, 400_000);
});

/** Runs in the page. A word is cut if it breaks over two lines, or reaches beyond something that hides it. */
function wordsOnPage() {
  const { document, getComputedStyle } = globalThis;
  const labels = [...document.querySelectorAll('[aria-label], [placeholder]')].map(
    (each) => each.getAttribute('aria-label') ?? each.getAttribute('placeholder'),
  );
  const cut: string[] = [];
  const walker = document.createTreeWalker(document.body, 4);
  while (walker.nextNode()) {
    const node = walker.currentNode;
    for (const { 0: word, index } of node.textContent.matchAll(/[^\P{L}a-zA-Z]{3,}/gu)) {
      const range = document.createRange();
      range.setStart(node, index);
      range.setEnd(node, index + word.length);
      const [box, ...more] = range.getClientRects();
      let isHidden = false;
      for (let outer = node.parentElement; box && outer; outer = outer.parentElement) {
        const { left, right, bottom, width } = outer.getBoundingClientRect();
        if (width > 1 && getComputedStyle(outer).overflow === 'hidden' && outer !== document.body)
          isHidden ||= box.left < left - 1 || box.right > right + 1 || box.top + box.height / 2 > bottom;
      }
      if (isHidden || more.some(({ top }) => top !== box.top)) cut.push(word);
    }
  }
  return { texts: [document.title, document.body.innerText, ...labels], cut };
}
