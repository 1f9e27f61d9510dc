import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { decode } from 'jsonwebtoken';
import { freePorts, packageRoot } from '@app/dev-stack';
import { type Client, eventually, newPerson, sharedProduct } from '../harness';
import { afterTest, at, forgetSeededCustomers, stack } from '../harness/stack';
import { launchChromium, SwaggerPage } from '../harness/swagger.page';
import { cli } from './command.runner';

const product = sharedProduct();

describe("Keycloak's tokens on internal routes", () => {
  it("are refused for a person, and accepted for each service's client", async () => {
    const customer = await product.customer();
    const path = `/internal/customers/by-identity/${decode(customer.token).sub}`;

    await customer.get(path).expect(403);
    await product.admin.get(path).expect(403);
    for (const name of ['customer', 'transaction', 'fraud', 'payments', 'events', 'bank']) {
      const service = await product.service(`${name}-client`);
      expect((await service.get(path).expect(200)).body.id).toBe(customer.id);
    }
  });

  it('let transaction-client post to the ledger, and not fraud-client', async () => {
    const [sender, receiver] = await Promise.all([product.customer({ funds: '5' }), product.customer()]);
    const post = async (clientId: string, action: string, transactionId: string) => {
      const legs = [
        { customerId: sender.id, currency: 'USD', amountMinor: '-100' },
        { customerId: receiver.id, currency: 'USD', amountMinor: '100' },
      ];
      const command = { action, transactionId, legs, force: false };
      return (await product.service(clientId)).post('/internal/wallets/postings', { items: [command] });
    };
    const id = randomUUID();

    expect((await post('fraud-client', 'post', randomUUID())).status).toBe(403);
    expect((await post('transaction-client', 'hold', id)).body).toMatchObject([{ state: 'Held' }]);
    expect((await post('transaction-client', 'release', id)).body).toMatchObject([{ state: 'Released' }]);
    expect([await sender.balance(), await receiver.balance()]).toEqual(['5.00', '0.00']);
  });
});

describe('a signing key that Keycloak starts to use', () => {
  it('works on every service with no restart, beside the old one', async () => {
    const keyIdOf = ({ token }: Client) => decode(token, { complete: true }).header.kid;
    await stack.keycloak.call('POST', '/components', {
      name: 'rotated',
      providerId: 'rsa-generated',
      providerType: 'org.keycloak.keys.KeyProvider',
      config: { priority: ['200'] },
    });

    const admin = await product.userWith(['wf-admin']);

    expect(keyIdOf(admin)).not.toBe(keyIdOf(product.admin));
    for (const list of ['customers', 'wallets', 'transactions', 'fraud/rules']) {
      await eventually(() => admin.get(`/admin/${list}`).expect(200));
      await product.admin.get(`/admin/${list}`).expect(200);
    }
  });
});

describe('repeated wrong passwords', () => {
  it('lock the account at the tenth, and no other', async () => {
    const [careless, victim] = [await product.customer(), await product.customer()];
    const logIn = ({ email }, password: string) =>
      product.anonymous.post('/auth/login', { username: email, password });
    const guess = async (customer, count: number) => {
      const path = `/attack-detection/brute-force/users/${decode(customer.token).sub}`;
      for (let failures = 1; failures <= count; failures++) {
        await logIn(customer, 'a wrong password').expect(400);
        // Keycloak counts after it has answered.
        await eventually(async () =>
          expect(await stack.keycloak.get(path)).toMatchObject({ numFailures: failures }),
        );
      }
    };

    await guess(careless, 9);
    await guess(victim, 10);

    expect((await logIn(victim, victim.password).expect(400)).body.error).toBe('invalid_grant');
    await logIn(careless, careless.password).expect(200);
  });
});

describe("Swagger UI's Authorize dialog in Chromium", () => {
  it('signs in by the code flow with PKCE, through the gateway alone', async () => {
    const customer = await product.customer({ funds: '12.50' });
    const { gatewayUrl } = product.addresses;
    const browser = await launchChromium();
    afterTest(() => browser.close());
    const swagger = await SwaggerPage.open(browser, gatewayUrl);
    const answers = [];
    swagger.page.context().on('response', (response) => answers.push(response));

    const form = await swagger.authorizeForm('authorizationCode');
    const [login] = await Promise.all([
      swagger.page.waitForEvent('popup'),
      form.locator('button.authorize').click(),
    ]);
    await login.waitForURL(/openid-connect\/auth/);
    expect(Object.fromEntries(new URL(login.url()).searchParams)).toMatchObject({
      redirect_uri: `${gatewayUrl}/docs/oauth2-redirect.html`,
      code_challenge_method: 'S256',
    });
    await login.locator('#username').fill(customer.email);
    await login.locator('#password').fill(customer.password);
    await login.screenshot({ path: join(packageRoot, 'test-results/code-flow-login.png') });
    await login.locator('#kc-login').click({ noWaitAfter: true });
    await form.getByText('Authorized', { exact: true }).waitFor();
    await form.getByRole('button', { name: 'Close' }).click();

    const { operationId } = (await product.anonymous.get('~/docs-json')).body.paths['/api/v1/wallets'].get;
    const wallets = await swagger.execute(operationId);
    await swagger.screenshot(operationId, 'code-flow-wallets');

    expect(wallets).toMatchObject({ status: 200, body: { items: [{ balance: '12.50' }] } });
    const strays = answers.filter((answer) => answer.status() >= 400 || !answer.url().startsWith(gatewayUrl));
    expect(strays.map((answer) => `${answer.status()} ${answer.url()}`)).toEqual([]);
    expect(swagger.faults).toEqual([]);
  });
});

describe('wallet-framework dev, with only Keycloak replaced', () => {
  const { baseUrl, admin } = product.addresses.identity;

  it.each([
    ['a client secret', 'No logins were seeded', 'Keycloak__ClientSecret'],
    ["the administrator's password", 'customer1@example.com', 'Dev__KeycloakAdminPassword'],
  ])('registers a customer who signs in and reads their wallet, given %s', async (_, welcome, key) => {
    await forgetSeededCustomers();
    const [port, privatePort] = await freePorts(2);
    const value = key.startsWith('Dev')
      ? admin.password
      : await stack.keycloak.clientSecret('customer-client');
    const dev = cli(['dev'], {
      Keycloak__BaseUrl: baseUrl,
      [key]: value,
      Gateway__Port: port,
      Private__Port: privatePort,
    });
    expect(await dev.prints('Ctrl-C')).toContain(welcome);
    const gateway = { url: `http://localhost:${port}` };
    const person = newPerson();

    await at(gateway).post('/auth/register', person).expect(201);
    const { body } = await at(gateway)
      .post('/auth/login', { username: person.email, password: person.password })
      .expect(200);
    const wallets = await at(gateway).get('/wallets').auth(body.access_token, { type: 'bearer' }).expect(200);

    expect(wallets.body.items).toMatchObject([{ currency: 'USD', balance: '0.00' }]);
    await at(gateway).get('/wallets').expect(401);
  });
});
