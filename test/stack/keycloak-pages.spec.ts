import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode, type JwtPayload } from 'jsonwebtoken';
import type { Browser } from 'playwright-core';
import { Plan } from '@app/provisioning';
import { ensureBrand } from '../../libs/provisioning/src/keycloak/realm.brand';
import { RealmWork } from '../../libs/provisioning/src/keycloak/realm.work';
import { eventually, newPerson, sharedProduct } from '../harness';
import { identityOf } from '../harness/accounts';
import { backOffice, bodyOf } from '../harness/back-office';
import { codesOf, linkMailedTo, LoginPage } from '../harness/login.page';
import { afterTest, stack } from '../harness/stack';
import { launchChromium } from '../harness/swagger.page';
import { scratchFolder } from './command.runner';

const product = sharedProduct();
const office = backOffice(() => product);
const APP = `${product.addresses.gatewayUrl}/app/`;
const NEXT_PASSWORD = 'the next pass phrase';
let browser: Browser;

const mailsTo = (email: string) => stack.mail.messages.filter(({ to }) => to.includes(email));

/** For the current test. */
async function changeRealm(changes: object) {
  const realm = await stack.keycloak.get<object>('');
  const before = Object.fromEntries(Object.keys(changes).map((key) => [key, realm[key]]));
  afterTest(() => stack.keycloak.update(() => before));
  await stack.keycloak.update(() => changes);
}

beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

it('in German, a person signs up, verifies, resets their password, and sets up a second factor and replaces it', async () => {
  // So that the test need not wait half a minute for each new code.
  await changeRealm({ otpPolicyLookAheadWindow: 10 });
  const { email, password } = newPerson();
  const phone = { locale: 'de-DE', viewport: { width: 360, height: 720 } };
  const pages = await LoginPage.open(browser, product, undefined, phone);
  const { page } = pages;
  const press = (name: string | RegExp) => page.getByRole('button', { name }).click();
  const sees = async (name: string, text: string | RegExp) => {
    await pages.shows(text);
    await page.waitForLoadState();
    await pages.screenshot(`german-${name}`);
    expect(await page.evaluate('document.documentElement.scrollWidth - innerWidth')).toBeLessThanOrEqual(0);
  };
  const goBack = async () => {
    await page.getByRole('link', { name: 'Zurück zu Wallet' }).click();
    await page.waitForURL(APP);
  };
  const enrol = async (userLabel: string) => {
    await sees('second-factor', 'Scannen Sie damit diesen QR-Code');
    const nextCode = codesOf(await page.locator('#totpSecret').inputValue());
    await pages.submit({ totp: nextCode(), userLabel });
    await pages.shows(`„${userLabel}“ entfernen`);
    return nextCode;
  };

  await page.goto(`${APP}sign-up`);
  await page.getByLabel('Vorname').fill('Jörg');
  await page.getByLabel('E-Mail').fill(email);
  await page.getByLabel('Passwort', { exact: true }).fill(password);
  await press('Konto erstellen');
  await pages.shows('Ihr Konto ist bereit');
  await press('Anmelden');
  await sees('sign-in', 'Bei Wallet anmelden');
  await pages.submit({ password: 'not the password' });
  await sees('refused', 'wurden nicht angenommen');
  await pages.submit({ password });
  await page.waitForURL(APP);

  await page.goto(await linkMailedTo(stack.mail, email, /Bestätigen Sie Ihre E-Mail-Adresse für Wallet/));
  await sees('verify', `wenn ${email} Ihre Adresse ist`);
  await page.getByRole('link', { name: 'Weiter' }).click();
  await sees('verified', 'Ihre Änderung ist gespeichert');
  await goBack();
  await page.goto(`${APP}profile`);
  await pages.shows('Er ist aus');
  expect(await page.getByText('E-Mail-Adresse bestätigen').count()).toBe(0);
  await press('Abmelden');

  await page.getByRole('link', { name: 'Passwort vergessen?' }).click();
  await page.getByLabel('E-Mail').fill(email);
  await press('Link per E-Mail senden');
  const reset = await linkMailedTo(stack.mail, email, /Zugang zu Ihrem Konto bei Wallet/);
  await page.goto(reset);
  await sees('reset', 'Neues Passwort wählen');
  await page.getByRole('link', { name: 'Weiter' }).click();
  await pages.choosePassword('Password');
  await sees('common-password', 'eines der häufigsten Passwörter');
  await pages.choosePassword(NEXT_PASSWORD);
  await sees('reset-done', 'Ihre Änderung ist gespeichert');
  await page.goto(reset);
  await sees('used-link', 'schon benutzt');
  await goBack();
  await press('Anmelden');
  await pages.enter({ email, password: NEXT_PASSWORD });
  await page.waitForURL(APP);

  await page.goto(`${APP}profile`);
  await press(/Zweiten Faktor einrichten/);
  await sees('confirm', 'dass Sie es sind');
  await pages.submit({ password: NEXT_PASSWORD });
  const oldCode = await enrol('Altes Telefon');
  await press(/Weiteres Telefon hinzufügen/);
  await pages.submit({ password: NEXT_PASSWORD });
  await sees('code', 'Code aus Ihrer Authenticator-App');
  await pages.submit({ otp: oldCode() });
  const newCode = await enrol('Neues Telefon');
  await press(/„Altes Telefon“ entfernen/);
  await pages.submit({ password: NEXT_PASSWORD });
  await page.getByText('Neues Telefon').click();
  await sees('two-phones', 'Altes Telefon');
  await pages.submit({ otp: newCode() });
  await sees('remove', 'Codes von „Altes Telefon“');
  await press('Entfernen');
  await sees('replaced', 'Ihr zweiter Faktor ist eingeschaltet');

  expect(await page.getByText(/“ entfernen/).allInnerTexts()).toEqual(['„Neues Telefon“ entfernen']);
  expect(mailsTo(email).map(({ text }) => text.trim())).toEqual([
    expect.stringMatching(/^Jemand hat einen Link für Ihr Konto[^]*Neues Passwort wählen[^]*gilt 15 Minuten/),
    expect.stringMatching(/^Jemand hat diese Adresse[^]*gilt 1 Tag\./),
  ]);
  await page.goto(stack.mail.pageUrl);
  await pages.screenshot('german-mails');
});

describe('a reset', () => {
  async function byOurLink(pages: LoginPage, email: string) {
    await product.anonymous.post('/auth/password-reset', { email }).expect(202);
    await pages.follow(await linkMailedTo(stack.mail, email, /Get back into/));
  }

  async function byTheLoginPage(pages: LoginPage, email: string) {
    await pages.start();
    await pages.page.getByRole('link', { name: 'Forgot your password?' }).click();
    await pages.shows('We will mail you a link');
    await pages.submit({ username: email });
    const link = await linkMailedTo(stack.mail, email, /Choose a new password/);
    const { iat, exp } = decode(new URL(link).searchParams.get('key')) as JwtPayload;
    expect(Math.round((exp - iat) / 60)).toBe(15);
    await pages.page.goto(link);
  }

  it.each([
    ['our link', 'wallet', byOurLink],
    ["the login page's link", 'wallet', byTheLoginPage],
    ['our link', 'keycloak.v2', byOurLink],
  ])(
    'by %s, with the theme %s, takes no common password, ends the other sessions, and lifts the lock but no restriction',
    async (_, loginTheme, openForm) => {
      await changeRealm({ loginTheme, failureFactor: 2, waitIncrementSeconds: 900 });
      const customer = await product.customer();
      const signIn = (password: string) =>
        product.anonymous.post('/auth/login', { username: customer.email, password });
      await office.restrict({ customerId: customer.id }).expect(201);
      await eventually(async () => {
        await signIn('a guess').expect(400);
        const lock = `/attack-detection/brute-force/users/${identityOf(customer)}`;
        expect(await stack.keycloak.get(lock)).toMatchObject({ disabled: true });
      });
      // Keycloak dates a session in whole seconds.
      const { iat } = decode(customer.token) as JwtPayload;
      await eventually(() => expect(Date.now()).toBeGreaterThan((iat + 1) * 1_000));
      const pages = await LoginPage.open(browser, product);

      await openForm(pages, customer.email);
      await pages.choosePassword('password');
      await pages.shows('one of the commonest passwords');
      await pages.choosePassword(NEXT_PASSWORD);

      await eventually(() => customer.get('/wallets').expect(401));
      const again = await eventually(() => product.signIn({ ...customer, password: NEXT_PASSWORD }));
      expect((await again.wallet()).status).toBe('Frozen');
      await pages.page.close();
    },
  );
});

it('a customer is told whether a link was sent', async () => {
  const customer = await product.customer();
  await linkMailedTo(stack.mail, customer.email, /Verify your email/);
  const ask = async () => (await bodyOf(customer.post('/customers/me/verification-email'))).outcome;

  expect([await ask(), await ask(), await ask()]).toEqual(['Sent', 'Sent', 'TooOften']);
  expect(mailsTo(customer.email)).toHaveLength(3);
});

it('a closing ends, and so do its sessions, though the login does not fit a stricter user profile', async () => {
  const customer = await product.customer();
  const profile = await stack.keycloak.get<{ attributes: object[] }>('/users/profile');
  const stricter = { name: 'birthdate', required: { roles: ['admin'] }, permissions: { edit: ['admin'] } };
  afterTest(() => stack.keycloak.call('PUT', '/users/profile', profile));
  await stack.keycloak.call('PUT', '/users/profile', {
    ...profile,
    attributes: [...profile.attributes, stricter],
  });

  expect((await bodyOf(product.admin.post(`/admin/customers/${customer.id}/close`))).status).toBe('Closed');

  expect(await stack.keycloak.get(`/users/${identityOf(customer)}/sessions`)).toEqual([]);
  expect(await product.sql('select closing from customer.customers where id = $1', [customer.id])).toEqual([
    { closing: null },
  ]);
});

describe('provision', () => {
  it("gives the pages an operator's name, colour, logo and words", async () => {
    const messagesDir = scratchFolder();
    const logoFile = join(messagesDir, 'logo.svg');
    writeFileSync(
      logoFile,
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1" fill="teal"/></svg>',
    );
    writeFileSync(
      join(messagesDir, 'tr.json'),
      JSON.stringify({ 'keycloak.loginTitle': "{product}'ya gir" }),
    );
    const { attributes } = await stack.keycloak.get<{ attributes: object }>('');
    afterTest(async () => {
      await stack.keycloak.update(() => ({
        attributes: { ...attributes, 'wallet.colour': '', 'wallet.logo': '' },
      }));
      await stack.provision({ brand: { name: 'Wallet' } });
    });

    // Not through the stack, whose set-up can load no further code by now.
    await ensureBrand(new RealmWork(stack.keycloak, new Plan()), {
      name: 'A&B {Para}',
      colour: '#ffd43b',
      logoFile,
      messagesDir,
    });

    const pages = await LoginPage.open(browser, product, undefined, { colorScheme: 'dark' });
    await pages.start({ ui_locales: 'tr' });
    await pages.screenshot('branded-sign-in');
    const { page } = pages;
    expect(await page.locator('#kc-header').innerText()).toBe('A&B {Para}');
    expect(await page.locator('h1').innerText()).toBe("A&B {Para}'ya gir");
    const styleOf = (id: string, part = '') =>
      `getComputedStyle(document.getElementById('${id}'), '${part}')`;
    expect(await page.evaluate(`${styleOf('kc-login')}.backgroundColor`)).toBe('rgb(255, 212, 59)');
    expect(await page.evaluate(`${styleOf('kc-header-wrapper', '::before')}.backgroundImage`)).toContain(
      'data:image/svg+xml',
    );
  });

  it('can try a list of passwords that the server lacks, and the realm stays as it was', async () => {
    const change = stack.keycloak.update(() => ({ passwordPolicy: 'passwordBlacklist(absent.txt)' }));

    await expect(change).rejects.toThrow(/refused PUT +with [45]00/);
    expect(await stack.keycloak.get('')).toMatchObject({
      passwordPolicy: expect.stringContaining('wallet-common.txt'),
    });
    await product.customer();
  });

  it("keeps an operator's theme and texts, and says that STARTTLS can be skipped", async () => {
    await changeRealm({ loginTheme: 'keycloak.v2' });
    const { doLogIn } = await stack.keycloak.get<{ doLogIn: string }>('/localization/de');
    afterTest(() => stack.keycloak.call('POST', '/localization/de', { doLogIn }));
    await stack.keycloak.call('POST', '/localization/de', { doLogIn: 'Herein' });
    // A dry run, so that the realm's mail stays with the catcher.
    const plan = new Plan(true);

    await stack.provision({ mail: { url: 'smtp://mail.example.com', from: 'wallet@example.com' } }, plan);

    expect(plan.changes.join()).not.toMatch(/theme|language/);
    expect(plan.notes.join()).toMatch(/Use smtps:.*language de: doLogIn.*theme "keycloak.v2" stays/);
  });
});
