import { eventually, newPerson, sharedProduct } from '../harness';
import { LoginPage } from '../harness/login.page';
import { afterTest, stack } from '../harness/stack';
import { launchChromium } from '../harness/swagger.page';

const product = sharedProduct();

it('a wrong password and a wrong code are failed logins, and a right password before a code is not', async () => {
  const { email, password, firstName, lastName } = newPerson();
  const otp = {
    type: 'otp',
    secretData: JSON.stringify({ value: 'a-secret-for-this-test' }),
    credentialData: JSON.stringify({ subType: 'totp', digits: 6, period: 30, algorithm: 'HmacSHA1' }),
  };
  const credentials = [{ type: 'password', value: password }, otp];
  await stack.keycloak.call('POST', '/users', {
    username: email,
    email,
    firstName,
    lastName,
    enabled: true,
    credentials,
  });
  const browser = await launchChromium();
  afterTest(() => browser.close());
  const login = await (await LoginPage.open(browser, product)).start();
  const reasonOf = async (fields: Record<string, string>) => {
    const answered = login.page.waitForResponse((answer) => answer.request().method() === 'POST');
    const loaded = login.page.waitForEvent('load');
    await login.submit(fields);
    const answer = await answered;
    await loaded;
    expect(answer.status()).toBe(200);
    return eventually(() => {
      const lines = product.logs().filter(({ requestId }) => requestId === answer.headers()['x-request-id']);
      expect(lines).toHaveLength(1);
      return lines[0].reason;
    });
  };

  expect(await reasonOf({ username: email, password: 'a wrong password' })).toBe('failed_login');
  expect(await reasonOf({ username: email, password })).toBeUndefined();
  expect(await reasonOf({ otp: '1' })).toBe('failed_login');
});
