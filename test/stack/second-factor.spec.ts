import { decode, type JwtPayload } from 'jsonwebtoken';
import type { Browser } from 'playwright-core';
import { Client, eventually, newPerson, sharedProduct } from '../harness';
import { codesOf, linkMailedTo, LoginPage } from '../harness/login.page';
import { secondProvider } from '../harness/second.provider';
import { reloadSecrets, stack } from '../harness/stack';
import { launchChromium } from '../harness/swagger.page';

const product = sharedProduct();
const TOKEN_ENDPOINT = '~/realms/wallet-realm/protocol/openid-connect/token';
const provider = secondProvider(product);
let browser: Browser;

const staffWork = (token: string) => new Client(product.addresses, token).get('/admin/transactions');

async function expectStepUp({ access_token }: { access_token: string }) {
  const { headers } = await staffWork(access_token).expect(401);
  expect(headers['www-authenticate']).toContain('error="insufficient_user_authentication"');
}

/** Through `provision`, as an operator does. Every service has it when the officer's old token shows it. */
async function setSecondFactor(isOn: boolean) {
  await stack.provision({ staffSecondFactor: isOn });
  reloadSecrets();
  const paths = ['customers', 'wallets', 'transactions', 'fraud/rules', 'events'];
  for (const path of paths)
    await eventually(() => product.admin.get(`/admin/${path}`).expect(isOn ? 401 : 200));
}

async function newOfficer() {
  const person = newPerson();
  await stack.keycloak.ensureUser({ ...person, roles: ['wf-officer', 'wf-support'] });
  return person;
}

async function signIn(person: { email: string; password: string }) {
  const login = await (await LoginPage.open(browser, product)).start();
  await login.enter(person);
  return login;
}

/** Sets up a code, on the page that the first sign-in has come to. */
async function enrol(login: LoginPage) {
  await login.shows('Set up a second factor');
  await login.screenshot('second-factor');
  const nextCode = codesOf(await login.page.locator('#totpSecret').inputValue());
  await login.submit({ totp: nextCode() });
  return { login, nextCode, tokens: await login.tokens() };
}

beforeAll(async () => {
  browser = await launchChromium();
  // So that a test need not wait half a minute for each new code.
  await stack.keycloak.update(() => ({ otpPolicyLookAheadWindow: 10 }) as object);
  await setSecondFactor(true);
});

afterAll(async () => {
  await browser?.close();
  await setSecondFactor(false);
});

describe('with Keycloak__StaffSecondFactor,', () => {
  it('an officer gets nowhere with a password, and must set up a code and then show it', async () => {
    const officer = await newOfficer();
    const grant = { username: officer.email, password: officer.password };
    const atKeycloak = (more = {}) =>
      product.anonymous
        .post(TOKEN_ENDPOINT)
        .type('form')
        .send({ ...grant, grant_type: 'password', client_id: 'wallet-client', ...more });
    await expectStepUp((await product.anonymous.post('/auth/login', grant).expect(200)).body);
    await expectStepUp((await atKeycloak({ otp: '123456' }).expect(200)).body);

    const { login, nextCode, tokens } = await enrol(await signIn(officer));
    await expectStepUp(tokens);
    await login.start({ prompt: 'login' });
    await login.submit({ password: officer.password });
    await login.submit({ otp: nextCode() });
    const proven = await login.tokens();

    await staffWork(proven.access_token).expect(200);
    const refreshed = await product.anonymous
      .post('/auth/login', { refresh_token: proven.refresh_token })
      .expect(200);
    await staffWork(refreshed.body.access_token).expect(200);
    await product.anonymous.post('/auth/login', grant).expect(400);
    await product.anonymous.post('/auth/login', { ...grant, otp: '000000' }).expect(400);
    await atKeycloak().expect(400);
    for (const send of [
      () => product.anonymous.post('/auth/login', { ...grant, otp: nextCode() }),
      () => product.anonymous.post('/auth/login', { ...grant, totp: nextCode() }),
      () => atKeycloak({ otp: nextCode() }),
    ])
      await staffWork((await send().expect(200)).body.access_token).expect(200);
  });

  it('the console withholds the roles of an officer until they have signed in with a code', async () => {
    const officer = await newOfficer();
    const login = await LoginPage.open(browser, product);
    const { page } = login;
    const consoleUrl = `${product.addresses.gatewayUrl}/console`;
    const fetched = async (path: string) => {
      await page.waitForURL(`${consoleUrl}/**`, { waitUntil: 'commit' });
      return page.request.get(consoleUrl + path, { headers: { 'x-requested-with': 'fetch' } });
    };

    await page.goto(`${consoleUrl}/login`);
    await login.enter(officer);
    await login.shows('Set up a second factor');
    const nextCode = codesOf(await page.locator('#totpSecret').inputValue());
    await login.submit({ totp: nextCode() });
    expect((await (await fetched('/session')).json()).user).toMatchObject({ needsSecondFactor: true });
    expect((await fetched('/api/v1/admin/transactions')).status()).toBe(401);

    await page.goto(`${consoleUrl}/login`);
    await login.submit({ password: officer.password });
    await login.submit({ otp: nextCode() });
    expect((await (await fetched('/session')).json()).user).toMatchObject({ needsSecondFactor: false });
    expect((await fetched('/api/v1/admin/transactions')).status()).toBe(200);
    await page.close();
  });

  it('a customer is asked for no code', async () => {
    const login = await signIn(await product.customer());

    const { access_token } = await login.tokens();

    expect((decode(access_token) as JwtPayload).amr).toEqual(['pwd']);
    await new Client(product.addresses, access_token).get('/wallets').expect(200);
  });

  it('an officer who comes from another provider must set up a code too, and then show it', async () => {
    const officer = newPerson();
    await (await provider.signIn(browser, officer)).tokens();
    await stack.keycloak.grantRoles(officer.email, ['wf-officer']);

    const { nextCode, tokens } = await enrol(await provider.signIn(browser, officer));
    await expectStepUp(tokens);
    const login = await provider.signIn(browser, officer);
    await login.submit({ otp: nextCode() });

    await staffWork((await login.tokens()).access_token).expect(200);
  });

  it("an officer's password reset asks for the code, and leaves it in place", async () => {
    const officer = await newOfficer();
    const { nextCode } = await enrol(await signIn(officer));
    const login = await (await LoginPage.open(browser, product)).start();
    await login.page.getByRole('link', { name: 'Forgot your password?' }).click();
    await login.shows('We will mail you a link');
    await login.submit({ username: officer.email });

    await login.page.goto(await linkMailedTo(stack.mail, officer.email, /Choose a new password/));
    await login.submit({ otp: '000000' });
    await login.shows('That code was not accepted');
    await login.submit({ otp: nextCode() });
    await login.choosePassword('the next pass phrase');
    await login.tokens();

    const grant = { username: officer.email, password: 'the next pass phrase' };
    await product.anonymous.post('/auth/login', grant).expect(400);
    const { body } = await product.anonymous.post('/auth/login', { ...grant, otp: nextCode() }).expect(200);
    await staffWork(body.access_token).expect(200);
  });
});

it('turned off again, it makes nobody set up a code', async () => {
  await setSecondFactor(false);
  const login = await signIn(await newOfficer());

  await staffWork((await login.tokens()).access_token).expect(200);
});
