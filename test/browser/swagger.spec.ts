import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import type { Browser } from 'playwright-core';
import { packageRoot } from '@app/dev-stack';
import { type Customer, ownProduct } from '../harness';
import { launchChromium, SwaggerPage } from '../harness/swagger.page';

const TRANSFER = 'Transaction_transfer';

describe.each(['monolith', 'split'] as const)('Swagger UI of the %s, in Chromium', (topology) => {
  let running: Awaited<ReturnType<typeof ownProduct>>, browser: Browser;
  let sender: Customer, receiver: Customer, swagger: SwaggerPage;

  const transfer = () =>
    swagger.execute(TRANSFER, {
      receiverCustomerNumber: receiver.customerNumber,
      amount: '12.50',
      currency: 'USD',
    });

  beforeAll(async () => {
    browser = await launchChromium();
    running = await ownProduct(topology);
  });
  beforeEach(async () => {
    const { product } = running;
    [sender, receiver] = await Promise.all([product.customer({ funds: '100' }), product.customer()]);
    swagger = await SwaggerPage.open(browser, product.addresses.gatewayUrl);
  });
  afterEach(() => swagger?.page.close());
  afterAll(() => Promise.all([browser?.close(), running?.sandbox.stop()]));

  it('signs in with the Authorize button, and sends money', async () => {
    expect(await swagger.signIn(sender)).toBeUndefined();

    const answer = await transfer();

    await swagger.screenshot(TRANSFER, `swagger-transfer-${topology}`);
    expect(answer).toMatchObject({ status: 201, body: { status: 'Completed', amount: '12.50' } });
    expect([await sender.balance(), await receiver.balance()]).toEqual(['87.50', '12.50']);
    expect(swagger.faults).toEqual([]);
  });

  it("signs in on the stand-in's login page, which tells a wrong password and passes axe in both themes", async () => {
    const form = await swagger.authorizeForm('authorizationCode');
    const [login] = await Promise.all([
      swagger.page.waitForEvent('popup'),
      form.locator('button.authorize').click(),
    ]);
    const enter = async (password: string) => {
      await login.getByLabel('Password').fill(password);
      await login.getByRole('button', { name: 'Sign In' }).click({ noWaitAfter: true });
    };

    await login.getByLabel('Email').fill(sender.email);
    await enter('wrong');
    expect(await login.getByRole('alert').innerText()).toBe('Invalid username or password.');
    for (const colorScheme of ['light', 'dark'] as const) {
      await login.emulateMedia({ colorScheme });
      await login.screenshot({ path: join(packageRoot, `test-results/stand-in-login-${colorScheme}.png`) });
      expect((await new AxeBuilder({ page: login }).setLegacyMode().analyze()).violations).toEqual([]);
    }
    await enter(sender.password);
    await form.getByText('Authorized', { exact: true }).waitFor();
    await form.getByRole('button', { name: 'Close' }).click();

    expect(await transfer()).toMatchObject({ status: 201 });
  });

  it('shows why a wrong password fails, and then sends nothing', async () => {
    expect(await swagger.signIn({ email: sender.email, password: 'wrong' })).toContain(
      'Invalid user credentials',
    );

    expect(await transfer()).toMatchObject({ status: 401, body: { code: 'unauthorized' } });
    expect(await sender.balance()).toBe('100.00');
  });
});
