import type { Browser } from 'playwright-core';
import { eventually, sharedProduct, WITH_EVENTS } from '../harness';
import { codesOf } from '../harness/login.page';
import { describeUnlessShort } from '../harness/run.settings';
import { afterTest, redis, reloadSecrets, stack } from '../harness/stack';
import { launchChromium, staffPerson, WebPage } from '../harness/web.page';
import { DEFAULT_LIMITS, playStory, STORY_WITHIN_MS } from '../harness/web.story';
import { playTheft } from '../harness/web.theft';

const product = sharedProduct();
let browser: Browser;

/** At its own address, since Keycloak's pages come through there and so count against its limits too. */
async function restartGateway(settings: Record<string, string>) {
  const running = globalThis.runningApps;
  const place = running.findIndex(({ apps }) => apps.includes('gateway'));
  await running[place].stop();
  // What the tests before have sent is no part of this one.
  for (const key of await redis<string[]>('KEYS', 'rate_limit*')) await redis('DEL', key);
  running[place] = await stack.run(['gateway'], settings);
}

async function open(app: 'app' | 'console') {
  const web = await WebPage.open(browser, product, app);
  afterTest(() => web.close());
  return web;
}

/** Sends a form of Keycloak's, whose fields are named by their ids. */
async function submit({ page }: WebPage, fields: Record<string, string>) {
  for (const [id, value] of Object.entries(fields)) await page.locator(`#${id}`).fill(value);
  await page.locator(`#${Object.keys(fields).at(-1)}`).press('Enter');
}

async function enrol(web: WebPage) {
  const nextCode = codesOf(await web.page.locator('#totpSecret').inputValue());
  await submit(web, { totp: nextCode() });
  return nextCode;
}

beforeAll(async () => {
  browser = await launchChromium();
  // So that a test need not wait half a minute for each new code.
  await stack.keycloak.update(() => ({ otpPolicyLookAheadWindow: 10 }) as object);
});
afterAll(() => browser?.close());

describeUnlessShort()('on real Keycloak, in Chromium,', () => {
  it(
    'customers and staff go from sign-up to payout in the pages, under the default limits',
    async () => {
      afterTest(async () => {
        await restartGateway(WITH_EVENTS);
        const { officer } = await product.signInStaff();
        for (const { id } of await officer.all('/admin/fraud/rules', { isActive: true }))
          await officer.patch(`/admin/fraud/rules/${id}`, { isActive: false }).expect(200);
      });
      await restartGateway({ ...WITH_EVENTS, ...DEFAULT_LIMITS });

      await playStory(browser, product);
    },
    STORY_WITHIN_MS,
  );

  it(
    'a customer locks out a thief, reports the withdrawal, and gets the money back',
    () =>
      playTheft(browser, product, (email) =>
        stack.mail.messages.filter(({ to }) => to.includes(email)).map(({ subject }) => subject),
      ),
    STORY_WITHIN_MS,
  );

  it('a customer changes the password and sets up a second factor from the app, and comes back to it', async () => {
    const customer = await product.customer();
    const password = 'the next pass phrase';
    const app = await (await open('app')).signIn(customer, '/profile');

    await app.press(/^Change password/);
    await app.page.waitForURL('**/realms/**');
    await submit(app, { password: customer.password });
    await submit(app, { 'password-new': password, 'password-confirm': password });
    await app.page.waitForURL('**/app/profile');
    await app.press(/^Set up a second factor/);
    await submit(app, { password });
    const nextCode = await enrol(app);
    await app.page.waitForURL('**/app/profile');

    await app.shows(customer.email);
    expect(app.faults).toEqual([]);
    const logIn = (more: object) =>
      product.anonymous.post('/auth/login', { username: customer.email, password, ...more });
    await logIn({}).expect(400);
    await logIn({ otp: nextCode() }).expect(200);
  });

  it('with Keycloak__StaffSecondFactor, an officer sets up a code, is asked to sign in again, and gets in', async () => {
    const setSecondFactor = async (isOn: boolean) => {
      await stack.provision({ staffSecondFactor: isOn });
      reloadSecrets();
      // Every service has it when the admin's old token shows it.
      for (const path of ['customers', 'wallets', 'transactions', 'fraud/rules', 'events'])
        await eventually(() => product.admin.get(`/admin/${path}`).expect(isOn ? 401 : 200));
    };
    afterTest(() => setSecondFactor(false));
    await setSecondFactor(true);
    const person = await staffPerson(product, ['wf-officer']);
    const officer = await open('console');

    await officer.goto('/rules');
    await officer.press('Sign in');
    await submit(officer, { username: person.email, password: person.password });
    const nextCode = await enrol(officer);
    await officer.shows('A second factor is needed');
    await officer.press('Sign in with a code');
    await submit(officer, { password: person.password });
    await submit(officer, { otp: nextCode() });

    await officer.shows(/Fraud rules.*Add a rule/);
    await officer.press('Books');
    await officer.shows(/USD .* Zero/);
    expect(officer.faults).toEqual([]);
  });
});
