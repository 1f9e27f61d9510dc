import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Browser } from 'playwright-core';
import { packageRoot } from '@app/dev-stack';
import { eventually, sharedProduct, WITH_EVENTS } from '../harness';
import { afterTest, keycloakClientPath, serve, stack } from '../harness/stack';
import { launchChromium } from '../harness/swagger.page';

const product = sharedProduct();
let browser: Browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

const shop = () => `<!doctype html><title>Shop</title><script type="module">
  import Keycloak from '/keycloak.js';
  window.keycloak = new Keycloak({ url: '${product.addresses.gatewayUrl}', realm: 'wallet-realm', clientId: 'js-shop' });
  keycloak
    .init({ onLoad: 'check-sso', silentCheckSsoRedirectUri: location.origin + '/silent' })
    .then((isIn) => (document.title = isIn ? 'Signed in' : 'Signed out'), (error) => (document.title = error));
</script>`;
const SILENT = '<!doctype html><script>parent.postMessage(location.href, location.origin)</script>';

it('keycloak-js on another, listed origin signs in, calls the API, renews its token and signs out', async () => {
  const origin = await serve(({ url }, response) => {
    const isScript = url.endsWith('.js');
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
    if (isScript)
      response.end(readFileSync(join(packageRoot, 'node_modules/keycloak-js/lib', basename(url))));
    else response.end(url === '/silent' ? SILENT : shop());
  });
  // The stack's own gateway allows any origin, and Keycloak names that one's address as the issuer.
  const [gateway] = globalThis.runningApps;
  await gateway.stop();
  const listing = await stack.run(['gateway'], { ...WITH_EVENTS, Cors__Origins: origin });
  afterTest(async () => {
    await listing.stop();
    globalThis.runningApps[0] = await stack.run(['gateway'], WITH_EVENTS);
  });
  await stack.provision({ app: { clientId: 'js-shop', redirectUris: [`${origin}/*`] } });
  afterTest(async () => stack.keycloak.call('DELETE', await keycloakClientPath('js-shop')));
  const customer = await product.customer();
  const page = await browser.newPage();
  const isTitled = (title: string) => eventually(async () => expect(await page.title()).toBe(title));

  await page.goto(origin);
  await isTitled('Signed out');
  await page.evaluate('void keycloak.login()');
  await page.locator('#username').fill(customer.email);
  await page.locator('#password').fill(customer.password);
  await page.locator('#password').press('Enter');
  await isTitled('Signed in');
  await page.reload();
  await isTitled('Signed in');

  expect(await page.evaluate('keycloak.updateToken(-1)')).toBe(true);
  const me = await page.evaluate(`fetch('${product.addresses.gatewayUrl}/api/v1/customers/me', {
    headers: { authorization: 'Bearer ' + keycloak.token },
  }).then((answer) => answer.json())`);
  expect(me).toMatchObject({ id: customer.id });
  await page.evaluate('void keycloak.logout()');
  await isTitled('Signed out');
});
