import { decode, type JwtPayload } from 'jsonwebtoken';
import type { Browser } from 'playwright-core';
import request from 'supertest';
import { Client, eventually, newPerson, sharedProduct } from '../harness';
import { bodyOf } from '../harness/back-office';
import { linkMailedTo, LoginPage } from '../harness/login.page';
import { secondProvider } from '../harness/second.provider';
import { afterTest, serve, stack } from '../harness/stack';
import { launchChromium } from '../harness/swagger.page';

const product = sharedProduct();
const { identity } = stack.addresses;
let browser: Browser;

const callerOf = ({ access_token }: { access_token: string }) => new Client(product.addresses, access_token);
const claimsOf = ({ access_token }: { access_token: string }) => decode(access_token) as JwtPayload;

beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

describe('a customer', () => {
  it('registers, verifies their email from the mail, forgets and resets their password, and pays', async () => {
    const [customer, receiver] = [await product.customer({ funds: '10' }), await product.customer()];
    const kycOf = async () => (await bodyOf(product.support.get(`/customers/${customer.id}`))).kycStatus;
    const pages = await LoginPage.open(browser, product);
    await linkMailedTo(stack.mail, customer.email, /Verify your email/);
    expect(await kycOf()).toBe('Unverified');

    await pages.page.goto(stack.mail.pageUrl);
    await pages.screenshot('caught-mail');
    const mail = pages.page.locator('article', { hasText: customer.email });
    await mail.getByText('As text').click();
    await mail.getByRole('link').click();
    await pages.page.locator('#proceed').click();
    await pages.shows('Your change is saved');
    await eventually(async () => expect(await kycOf()).toBe('EmailVerified'), 60_000);

    await product.anonymous.post('/auth/password-reset', { email: customer.email }).expect(202);
    const link = await linkMailedTo(stack.mail, customer.email, /Get back into/);
    await pages.follow(link);
    await pages.choosePassword('the next pass phrase');
    await pages.shows('Your change is saved');

    await product.anonymous
      .post('/auth/login', { username: customer.email, password: customer.password })
      .expect(400);
    const again = await product.signIn({ ...customer, password: 'the next pass phrase' });
    expect((await bodyOf(again.pay(receiver, '4'), 201)).status).toBe('Completed');
    await pages.page.goto(link);
    await pages.shows(/expired/);
  });

  it.each(['UPDATE_PROFILE', 'UPDATE_EMAIL'])('is shown no form for kc_action=%s', async (kc_action) => {
    const login = await (await LoginPage.open(browser, product)).start({ kc_action });
    await login.enter(await product.customer());

    expect(claimsOf(await login.tokens()).given_name).toBe('Test');
  });
});

describe("an operator's own app", () => {
  it('signs a person in as a customer only, and its logouts end its tokens', async () => {
    const redirect_uri = `${await serve((_, response) => response.end('Signed in'))}/back`;
    await stack.provision({ app: { clientId: 'shop-app', redirectUris: [redirect_uri] } });
    const customer = await product.customer({ roles: ['wf-admin'] });
    const signIn = async () => {
      const login = await LoginPage.open(browser, product, { client_id: 'shop-app', redirect_uri });
      await (await login.start()).enter(customer);
      const tokens = await login.tokens();
      await callerOf(tokens).get('/wallets').expect(200);
      return tokens;
    };

    const first = await signIn();
    await callerOf(first).get('/admin/customers').expect(403);
    await callerOf(first).post('/auth/logout', { refresh_token: first.refresh_token }).expect(204);
    await eventually(() => callerOf(first).get('/wallets').expect(401));

    const second = await signIn();
    await stack.keycloak.signOut(customer.email);
    await eventually(() => callerOf(second).get('/wallets').expect(401));
  });
});

describe('a user of a second provider', () => {
  const provider = secondProvider(product);
  const signInThere = (person) => provider.signIn(browser, person);

  beforeAll(() => stack.provision({ customerProviders: ['social'] }));

  it('becomes a customer with a wallet, once', async () => {
    const person = newPerson({ firstName: 'Çağrı' });
    const caller = callerOf(await (await signInThere(person)).tokens());
    await caller.get('/customers/me').expect(404);

    const [first, second] = [await caller.post('/customers/me'), await caller.post('/customers/me')];

    expect(first.body).toMatchObject({ firstName: 'Çağrı', email: person.email, kycStatus: 'EmailVerified' });
    expect(second.body).toEqual(first.body);
    await product.deposit(first.body, '3').expect(201);
    expect(await caller.all('/wallets')).toMatchObject([{ balance: '3.00' }]);
    expect((await stack.provision({ customerProviders: ['social'] })).changes).toEqual([]);
  });

  it('is asked for a password by the app only if that provider follows prompt=login', async () => {
    const person = newPerson();
    const login = await signInThere(person);
    await login.tokens();
    const { page } = login;
    const startAgain = async () => {
      await page.goto(`${product.addresses.gatewayUrl}/app/login`);
      await page.locator('#social-social').click();
    };
    // With Keycloak's own session, the page would ask for a password that this login does not have.
    const forgetOurSession = () => page.context().clearCookies({ path: '/realms/wallet-realm/' });

    await forgetOurSession();
    await startAgain();
    await page.waitForURL(/realms\/social\/.*prompt=login/);
    await page.locator('#password').waitFor();

    const path = '/identity-provider/instances/social';
    const asItIs = await stack.keycloak.get<{ config: object }>(path);
    afterTest(() => stack.keycloak.call('PUT', path, asItIs));
    await stack.keycloak.call('PUT', path, { ...asItIs, config: { ...asItIs.config, prompt: 'none' } });
    await startAgain();
    await page.waitForURL(`${product.addresses.gatewayUrl}/app/`, { waitUntil: 'commit' });
  });

  it.each([
    ['an unverified customer', async () => (await product.customer()).email],
    ['a member of staff', async () => claimsOf({ access_token: product.admin.token }).email],
  ])('with the email of %s is joined to nothing', async (_, emailOf) => {
    const email = await emailOf();

    await (await signInThere(newPerson({ email }))).shows(/already exists/);

    const id = await stack.keycloak.idOf(email);
    expect(await stack.keycloak.get(`/users/${id}/federated-identity`)).toEqual([]);
    expect(await stack.keycloak.get(`/users?email=${email}`)).toHaveLength(1);
  });

  it('leaves customer-client unable to touch a staff login', async () => {
    const { token } = await product.service('customer-client');
    const [{ id: group }] = await stack.keycloak.get<{ id: string }[]>('/groups?search=customers');
    const admin = `/admin/realms/wallet-realm/users/${claimsOf({ access_token: product.admin.token }).sub}`;
    const put = (path: string, body?: object) =>
      request(identity.baseUrl)
        .put(admin + path)
        .auth(token, { type: 'bearer' })
        .send(body)
        .expect(403);

    await put('', { email: 'other@example.com' });
    await put('/reset-password', { type: 'password', value: 'the next pass phrase' });
    await put('/execute-actions-email', ['UPDATE_PASSWORD']);
    await put(`/groups/${group}`);
  });
});
