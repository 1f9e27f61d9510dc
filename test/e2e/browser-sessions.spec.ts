import { eventually, newPerson, sharedProduct } from '../harness';
import { signedIn, WebVisitor } from '../harness/web.visitor';

const product = sharedProduct();
const { addresses } = product;

async function staff(roles: string[]) {
  const person = newPerson();
  await product.keycloak.ensureUser({ ...person, roles });
  return person;
}

describe('signing in', () => {
  it.each(['app', 'console'] as const)(
    'to the %s is the code flow of its own client, with PKCE, state and nonce',
    async (app) => {
      const visitor = new WebVisitor(addresses, app);

      const [first, second] = [await visitor.loginAddress(), await visitor.loginAddress()];

      expect(Object.fromEntries(first.searchParams)).toEqual({
        ...(app === 'console' && { ui_locales: 'en' }),
        client_id: `${app}-client`,
        redirect_uri: `${addresses.gatewayUrl}/${app}/callback`,
        response_type: 'code',
        scope: 'openid',
        prompt: 'login',
        code_challenge_method: 'S256',
        code_challenge: expect.stringMatching(/^.{43}$/),
        state: expect.stringMatching(/^.{22}$/),
        nonce: expect.stringMatching(/^.{22}$/),
      });
      for (const name of ['code_challenge', 'state', 'nonce'])
        expect(second.searchParams.get(name)).not.toBe(first.searchParams.get(name));
    },
  );

  it('returns to the page that was asked for, with a cookie that no script can read, and no token', async () => {
    const customer = await product.customer({ funds: '7' });
    const visitor = new WebVisitor(addresses, 'app');
    expect(await visitor.user()).toBeNull();

    expect(await visitor.signIn(customer, { returnTo: '/app/send?to=1' })).toBe('/app/send?to=1');

    expect(visitor.answers.at(-1).headers['set-cookie']).toEqual([
      expect.stringMatching(/^wallet-app-[\w-]+=; Max-Age=0; Path=\/; HttpOnly; SameSite=Lax$/),
      expect.stringMatching(/^wallet-app=[\w-]{43}; Path=\/; HttpOnly; SameSite=Strict$/),
    ]);
    expect(await visitor.user()).toEqual({
      id: expect.any(String),
      name: 'Test Customer',
      email: customer.email,
      roles: ['wf-customer'],
      needsSecondFactor: false,
    });
    const { body } = await visitor
      .fetch('get', '/api/v1/wallets')
      .expect(200)
      .expect('cache-control', 'no-store');
    expect(body.items).toMatchObject([{ balance: '7.00' }]);
    const ours = visitor.answers.filter(({ request }) => request.url.includes('/app/'));
    expect(JSON.stringify(ours.map(({ headers, text }) => [headers, text]))).not.toMatch(/eyJ[\w-]+\.eyJ/);
  });

  it('returns to the first page in place of any other site', async () => {
    const visitor = new WebVisitor(addresses, 'app');

    expect(await visitor.signIn(await product.customer(), { returnTo: '//other.example/app/' })).toBe(
      '/app/',
    );
  });

  it("works once, and only in the browser that began it, so nobody can be signed in to another's account", async () => {
    const [visitor, other] = [new WebVisitor(addresses, 'app'), new WebVisitor(addresses, 'app')];
    const callback = await visitor.callbackFrom(await visitor.loginAddress(), await product.customer());
    const withOthersState = new URL(callback);
    withOthersState.searchParams.set('state', (await other.loginAddress()).searchParams.get('state'));

    expect((await other.visit(callback.href)).headers.location).toBe('/app/?signInError=expired');
    expect((await other.visit(withOthersState.href)).headers.location).toBe('/app/?signInError=refused');
    expect(await other.user()).toBeNull();
  });

  it('leads the Back button after a good sign-in to the application, with no complaint', async () => {
    const visitor = new WebVisitor(addresses, 'app');
    const callback = await visitor.callbackFrom(await visitor.loginAddress(), await product.customer());
    await visitor.visit(callback.href);

    expect((await visitor.visit(callback.href)).headers.location).toBe('/app/');
    expect(await visitor.user()).not.toBeNull();
  });

  it.each([
    [
      'app',
      { language: 'pt-BR', action: 'delete_credential:5b0c-7a1e' },
      ['pt-BR', 'delete_credential:5b0c-7a1e'],
    ],
    ['app', { language: 'de&prompt=none', action: 'delete_account' }, [null, null]],
    ['console', { language: 'de' }, ['en', null]],
  ] as const)('of the %s passes on of %j only what is fit', async (app, query, expected) => {
    const { searchParams } = await new WebVisitor(addresses, app).loginAddress(query);

    expect([searchParams.get('ui_locales'), searchParams.get('kc_action')]).toEqual(expected);
  });

  it('refuses a code that was asked for with another nonce', async () => {
    const visitor = new WebVisitor(addresses, 'app');
    const page = await visitor.loginAddress();
    page.searchParams.set('nonce', 'another');

    const { headers } = await visitor.visit(
      (await visitor.callbackFrom(page, await product.customer())).href,
    );

    expect(headers.location).toMatch(/^\/app\/\?signInError=/);
    expect(await visitor.user()).toBeNull();
  });

  it('can be begun in several tabs, and never piles up cookies', async () => {
    const visitor = new WebVisitor(addresses, 'app');
    const pages = [];
    for (let tab = 0; tab < 8; tab++) pages.push(await visitor.loginAddress());

    expect(visitor.cookies.size).toBe(4);
    const callback = await visitor.callbackFrom(pages[5], await product.customer());
    expect((await visitor.visit(callback.href)).headers.location).toBe('/app/');
  });

  it('gives someone who is both a customer and an officer one role in each application', async () => {
    const person = await product.customer({ roles: ['wf-officer'] });
    const [app, desk] = [
      await signedIn(addresses, 'app', person),
      await signedIn(addresses, 'console', person),
    ];

    expect([(await app.user()).roles, (await desk.user()).roles]).toEqual([['wf-customer'], ['wf-officer']]);
    await app.fetch('get', '/api/v1/admin/wallets').expect(403);
    await desk.fetch('get', '/api/v1/admin/wallets').expect(200);
    await desk.fetch('get', '/api/v1/wallets').expect(403);
  });
});

describe('a cookie', () => {
  let customer;
  let visitor: WebVisitor;

  beforeAll(async () => {
    customer = await product.customer({ funds: '10' });
    visitor = await signedIn(addresses, 'app', customer);
  });

  it("opens neither /api nor the other application's paths", async () => {
    const desk = new WebVisitor(addresses, 'console');
    desk.cookies.set('wallet-console', visitor.cookies.get('wallet-app'));

    await product.anonymous
      .get('/wallets')
      .set({ cookie: visitor.cookieHeader, 'x-requested-with': 'fetch' })
      .expect(401);
    expect(await desk.user()).toBeNull();
  });

  it("is the only credential below an application's path", async () => {
    await new WebVisitor(addresses, 'app')
      .fetch('get', '/api/v1/wallets')
      .auth(customer.token, { type: 'bearer' })
      .expect(401);
    await visitor
      .fetch('get', '/api/v1/admin/wallets')
      .auth(product.admin.token, { type: 'bearer' })
      .expect(403);
  });

  it('counts only with the custom header, and for a write only with the right origin', async () => {
    const receiver = await product.customer();
    const transfer = { receiverCustomerNumber: receiver.customerNumber, amount: '1', currency: 'USD' };
    const pay = () => visitor.fetch('post', '/api/v1/transactions').send(transfer);

    const refused = await Promise.all([
      pay().unset('x-requested-with'),
      pay().unset('origin'),
      pay().set('origin', 'null'),
      pay().set('origin', `${addresses.gatewayUrl}0`),
      visitor.fetch('get', '/api/v1/wallets').unset('x-requested-with'),
      visitor.fetch('get', '/api/v1/wallets').set('origin', 'https://other.example'),
      visitor.fetch('get', '/session').unset('x-requested-with'),
      visitor.fetch('post', '/logout').set('origin', 'https://other.example'),
    ]);
    await pay().expect(201);

    expect(refused.map(({ status, body }) => `${status} ${body.code}`)).toEqual(
      refused.map(() => '403 cross_site_request'),
    );
    expect(await receiver.balance()).toBe('1.00');
  });

  it('does not count for a tab that still shows someone else', async () => {
    const wallets = (shown: string) => visitor.fetch('get', '/api/v1/wallets').set('x-shown-user', shown);

    await wallets((await visitor.user()).id).expect(200);
    await wallets('someone-else').expect(401);
  });

  it.each(['/app/api/v1/transactions', '/console/session', '/app/logout', '/app/'])(
    'is never allowed to another origin at %s, although CORS allows all of /api',
    async (path) => {
      const origin = 'https://other.example';
      const answers = await Promise.all([
        product.anonymous
          .send('options', `~${path}`)
          .set({ origin, 'access-control-request-method': 'POST' }),
        product.anonymous.get(`~${path}`).set({ origin }),
      ]);

      expect(
        answers.flatMap(({ headers }) => Object.keys(headers)).filter((name) => /^access-control/.test(name)),
      ).toEqual([]);
      await product.anonymous.get('/wallets').set({ origin }).expect('access-control-allow-origin', '*');
    },
  );

  it.each([
    '/api/v1/auth/login',
    '/api/v2/auth/login/',
    '/api/v1/auth/logout',
    '/api/v1/internal/transactions',
    '/realms/wallet-realm/protocol/openid-connect/token',
  ])('does not reach %s from either application', async (path) => {
    for (const app of ['app', 'console'] as const) {
      const { body } = await new WebVisitor(addresses, app)
        .fetch('post', path)
        .send({ username: customer.email, password: customer.password })
        .expect(404);
      expect(body.detail).toBe('There is no such route.');
    }
  });
});

describe('a session', () => {
  it('ends with logout, also for a copy of its cookie, and alone', async () => {
    const person = await staff(['wf-support']);
    const [visitor, elsewhere] = [
      await signedIn(addresses, 'console', person),
      await signedIn(addresses, 'console', person),
    ];
    const copy = visitor.cookieHeader;

    await visitor.fetch('post', '/logout').expect(204);

    expect(visitor.cookies.has('wallet-console')).toBe(false);
    await visitor.fetch('get', '/api/v1/admin/wallets').set('cookie', copy).expect(401);
    await elsewhere.fetch('get', '/api/v1/admin/wallets').expect(200);
  });

  it.each([
    [
      'the closing of its account',
      ({ id }) => product.admin.post(`/admin/customers/${id}/close`, {}).expect(200),
    ],
    ['its end in Keycloak', ({ email }) => product.keycloak.signOut(email)],
  ])('ends with %s', async (_, revoke) => {
    const customer = await product.customer();
    const visitor = await signedIn(addresses, 'app', customer);
    expect(await visitor.user()).not.toBeNull();

    await revoke(customer);

    await eventually(async () => expect(await visitor.user()).toBeNull(), 5_000);
    await visitor.fetch('get', '/api/v1/wallets').expect(401);
  });

  it('is replaced by the next sign-in in the same browser', async () => {
    const customer = await product.customer();
    const visitor = await signedIn(addresses, 'app', customer);
    const former = visitor.cookieHeader;

    await visitor.signIn(customer);

    await visitor.fetch('get', '/api/v1/wallets').expect(200);
    await visitor.fetch('get', '/api/v1/wallets').set('cookie', former).expect(401);
  });
});

describe.each(['app', 'console'])('the pages of the %s', (app) => {
  it('have no inline script, load nothing from another origin, and cannot be framed', async () => {
    const [{ headers, text }, again] = await Promise.all(
      [`~/${app}`, `~/${app}/any/page`].map((path) => product.anonymous.get(path).expect(200)),
    );
    const [, nonce] = /'nonce-([^']+)'/.exec(headers['content-security-policy']);

    expect(headers).toMatchObject({
      'content-security-policy':
        `default-src 'none'; script-src 'self'; style-src 'self' 'nonce-${nonce}'; img-src 'self' data:; ` +
        "connect-src 'self'; font-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
      'x-frame-options': 'DENY',
      'cache-control': 'no-store',
    });
    expect(text).toContain(nonce);
    expect(again.text).not.toContain(nonce);
    expect(text).not.toMatch(/<script(?![^>]* src="\/\w| type="application\/json")|__[A-Z_]+__/);
  });

  it('send their files compressed, to be kept for good, and count against no limit', async () => {
    const [, script] = /<script[^>]* src="([^"]+)"/.exec((await product.anonymous.get(`~/${app}/`)).text);
    const get = (encodings: string) =>
      product.anonymous.get(`~${script}`).set('accept-encoding', encodings).expect(200);

    const answers = await Promise.all(['gzip, br', 'gzip, br;q=0', 'identity'].map(get));

    expect(answers.map(({ headers }) => headers['content-encoding'])).toEqual(['br', 'gzip', undefined]);
    expect(answers[0].headers['cache-control']).toContain('immutable');
    expect(answers[0].headers).not.toHaveProperty('x-ratelimit-limit');
    await product.anonymous.get(`~/${app}/assets/none.js`).expect(404);
    await product.anonymous.get(`~/${app}/assets/..%2f..%2f..%2fapps%2fmonolith%2fsrc%2fmain.js`).expect(400);
  });
});
