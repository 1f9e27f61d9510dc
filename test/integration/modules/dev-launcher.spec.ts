import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import request from 'supertest';
import { type Addresses, freePorts, type MailCatcher, startMailCatcher } from '@app/dev-stack';
import { Client, eventually, newPerson } from '../../harness';
import { bodyOf } from '../../harness/back-office';
import { MAIN } from '../../harness/command.runner';
import { expectProblem } from '../../harness/problem.checks';
import { sh, Terminal } from '../../harness/shell';
import { userAfterSignIn } from '../../harness/web.login';

const COMMAND = `"${process.execPath}" "${MAIN}"`;
const password = 'wallet-dev-password';

let dir: string, dev: Terminal, addresses: Addresses, privateUrl: string;

const signIn = async (username: string) => {
  const login = new Client(addresses).post('/auth/login', { username, password });
  return new Client(addresses, (await bodyOf(login)).access_token);
};

const mailPage = () => /Mail: +(\S+)/.exec(dev.output)[1];
const mailTo = (email: string, text: RegExp) =>
  eventually(async () => {
    const { body } = await request(mailPage()).get('/messages');
    const mail = body.find((each) => each.to.includes(email) && text.test(each.text));
    expect(mail).toBeDefined();
    return mail;
  });

/** Runs `dev` for the tests of the enclosing suite. `more` gives further lines of .env, for the gateway's port. */
function runsDev(more: (port: number) => string[]) {
  beforeAll(async () => {
    dir = mkdtempSync(join(tmpdir(), 'wallet-dev-'));
    const [gateway, privatePort, identity] = await freePorts(3);
    const ports = [
      `Gateway__Port=${gateway}`,
      `Private__Port=${privatePort}`,
      `Dev__IdentityPort=${identity}`,
    ];
    writeFileSync(join(dir, '.env'), [...ports, ...more(gateway)].join('\n'));
    addresses = { gatewayUrl: `http://localhost:${gateway}` } as Addresses;
    privateUrl = `http://127.0.0.1:${privatePort}`;
    dev = new Terminal(`${COMMAND} dev`, dir);
    await dev.until('is ready');
  });
  afterAll(async () => {
    await dev?.stop();
    rmSync(dir, { recursive: true, force: true });
  });
}

describe('dev, with the console on a host name of its own', () => {
  // These tests and two demos together try more passwords than a minute's limit.
  runsDev((port) => [
    'RateLimit__Auth=22',
    // Less than the seeded balances add up to.
    'Transaction__SecondApprovalAbove=USD:1000,EUR:900',
    'Gateway__Host=127.0.0.1',
    `Web__ConsoleOrigin=http://127.0.0.1:${port}`,
  ]);

  it.each([
    ['console', '127.0.0.1', 'officer@example.com', 'wf-officer'],
    ['app', 'localhost', 'customer1@example.com', 'wf-customer'],
  ])('prints where the %s is, and signs people in there', async (app, host, email, role) => {
    const origin = addresses.gatewayUrl.replace('localhost', host);

    expect(dev.output).toContain(`${origin}/${app}\n`);
    expect(await userAfterSignIn(origin, app, { email, password })).toMatchObject({ email, roles: [role] });
  });

  it('catches the notice of a seeded customer, and shows it in a frame that runs no script', async () => {
    expect(await mailTo('customer1@example.com', /1,000\.00 USD/)).toMatchObject({
      html: expect.stringContaining(`href="${addresses.gatewayUrl}/app"`),
      messageId: expect.stringMatching(/^<.+@example\.com>$/),
    });
    const { text } = await request(mailPage()).get('/');
    expect(text).toContain('sandbox="allow-popups allow-popups-to-escape-sandbox" srcdoc="&lt;base');
  });

  it('mails a new customer a link that verifies their email', async () => {
    const person = newPerson();
    const { id } = await bodyOf(new Client(addresses).post('/auth/register', person), 201);

    const [link] = /http\S+/.exec((await mailTo(person.email, /verify your email/)).text);
    await request(link)
      .get('')
      .expect(200, /has been verified/);

    const support = await signIn('support@example.com');
    await eventually(() => support.get(`/customers/${id}`).expect(200, /"kycStatus":"EmailVerified"/));
  });

  it('gets something in each queue from each demo, and is left with no active rule', async () => {
    const admin = await signIn('admin@example.com');
    await sh(`${COMMAND} demo`, dir);
    const output = await sh(`${COMMAND} demo`, dir);
    const queue = async (filter: string) =>
      (await bodyOf(admin.get(`/admin/transactions?${filter}`))).items.map(({ type }) => type);

    expect(await queue('status=InReview&needsSecondApproval=false')).toEqual(['Transfer', 'Transfer']);
    expect(await queue('status=InReview&needsSecondApproval=true')).toEqual(['Adjustment', 'Adjustment']);
    expect(await queue('status=Processing')).toEqual(['Withdrawal', 'Withdrawal']);
    expect(await queue('inSuspense=true')).toEqual(['Deposit', 'Deposit']);
    expect((await bodyOf(admin.get('/admin/fraud/rules'))).items).toMatchObject([{ isActive: false }]);
    expect((await bodyOf(admin.get('/admin/transactions/reports'))).items).toMatchObject(
      Array(2).fill({ status: 'Open' }),
    );
    const [, email] = /\/app as (\S+)/.exec(output);
    await mailTo(email, /100\.00 USD/);
    const sender = await signIn(email);
    expect((await bodyOf(sender.get('/payment-requests'))).items).toMatchObject([{ status: 'Open' }]);

    const [account] = (await bodyOf(admin.get('/admin/bank/accounts'))).items;
    await request(addresses.gatewayUrl)
      .post(`/api/v1/admin/bank/accounts/${account.id}/statements`)
      .auth(admin.token, { type: 'bearer' })
      .type('application/xml')
      .send(readFileSync(/\S+next-statement\.xml/.exec(output)[0], 'utf8'))
      .expect(201);
    await eventually(async () =>
      expect(await bodyOf(admin.get('/admin/bank/report?currency=EUR'))).toMatchObject({
        bank: '390.00',
        books: '300.00',
        onlyAtBank: { count: 2 },
        unexplained: '0.00',
        // The demo's customer bought these euros with dollars.
        exchange: '-4.57',
        surplus: '-4.57',
      }),
    );
  });
});

describe('dev on the stand-in, where staff need a second factor', () => {
  let mail: MailCatcher;
  beforeAll(async () => {
    mail = await startMailCatcher();
  });
  afterAll(() => mail.stop());
  runsDev(() => ['Keycloak__StaffSecondFactor=true', `Mail__Url=${mail.url}`, 'Mail__From=a@example.com']);

  it('catches no mail, since it is given a mail server', () => {
    expect(dev.output).not.toMatch(/Mail: |Embedded: a mail catcher/);
  });

  it('starts, says that the stand-in has none, and names the command that has', () => {
    expect(dev.output).toMatch(/stand-in for Keycloak has no second factor.*npm run start:stack/);
    expect(dev.output).toContain('the admin needs a second factor');
  });

  it('refuses an officer, and logs and counts why', async () => {
    const officer = await signIn('officer@example.com');

    const answer = await officer.get('/admin/transactions').set('x-request-id', 'no-code');

    expectProblem(answer, 401, 'insufficient_user_authentication');
    expect(answer.headers['www-authenticate']).toContain('error="insufficient_user_authentication"');
    await eventually(() => expect(dev.output).toMatch(/no-code.*missing_second_factor/));
    const { text } = await request(privateUrl).get('/metrics');
    expect(text).toMatch(
      /^wallet_access_refusals_total\{status="401",reason="missing_second_factor"\} [1-9]/m,
    );
  });

  it('serves a customer, who has 300 requests a minute of their own', async () => {
    const customer = await signIn('customer1@example.com');

    await customer.get('/wallets').expect(200).expect('x-ratelimit-limit', '300');
  });
});
