import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { type MailCatcher, startMailCatcher } from '@app/dev-stack';
import { eventually, newPerson } from '../../harness';
import {
  changeLogin,
  consoleLogin,
  identityOf,
  loginOf,
  namedCustomer,
  tablesWith,
} from '../../harness/accounts';
import { answerOf, backOffice, bodyOf, REASON } from '../../harness/back-office';
import { readMetrics, total } from '../../harness/metrics.reader';
import { ProxiedProduct } from './proxied.product';

let mail: MailCatcher;
let isMailDown = false;
const relay = createServer((socket) =>
  isMailDown
    ? socket.end('421 Try again later\r\n')
    : pipeline(socket, connect(Number(new URL(mail.url).port), '127.0.0.1'), socket, () => undefined),
);
beforeAll(async () => {
  mail = await startMailCatcher();
  await once(relay.listen(0, '127.0.0.1'), 'listening');
});
const rig = new ProxiedProduct('customer', () => ({
  Mail__Url: `smtp://127.0.0.1:${(relay.address() as AddressInfo).port}`,
  Mail__From: 'wallet@example.com',
}));
afterAll(() => mail.stop().finally(() => relay.close()));
const office = backOffice(() => rig.product);

const recordOf = ({ id }) => bodyOf(rig.product.support.get(`/customers/${id}`));
const correct = ({ id }, changes) =>
  rig.product.admin.patch(`/admin/customers/${id}`, { ...REASON, ...changes });
const ask = (route: string, { email }) => rig.product.anonymous.post(`/auth/${route}`, { email });
const restrictionsOf = ({ id }) => rig.product.support.all('/admin/wallets/restrictions', { customerId: id });
const mailTo = ({ email }) => mail.messages.filter(({ to }) => to.includes(email));
const setRow = ({ id }, values: string) =>
  rig.product.sql(`update customer.customers set ${values} where id = $1`, [id]);

/** Counts the calls that ask Keycloak to mail a login. The stand-in would refuse each. */
const linksTo = (caller, path: string) =>
  rig.keycloak.fail('drop-reply', new RegExp(`${identityOf(caller)}/${path}`));
const RESET = String.raw`execute-actions-email\?client_id=wallet-client&lifespan=900`;
const VERIFICATION = 'send-verify-email';

async function untilNoWorkIsLeft() {
  const unfinished = 'select id from customer.customers where unfinished_since is not null';
  await eventually(async () => expect(await rig.product.sql(unfinished)).toEqual([]));
}

/** Links are sent in turns, so the second that is asked for after the first has gone comes after all earlier ones. */
async function untilLinksAreSent() {
  const last = await consoleLogin(rig.product, { emailVerified: false });
  const links = linksTo(last, VERIFICATION);
  for (const count of [1, 2]) {
    await ask('verification-email', last).expect(202);
    await eventually(() => expect(links.strikes).toBe(count));
  }
}

describe('a link', () => {
  it('is asked of Keycloak on registration, which succeeds though the stand-in sends none and says so', async () => {
    await rig.product.customer();

    await eventually(() =>
      expect(rig.product.logs().map(({ msg }) => msg)).toContainEqual(
        expect.stringMatching(/verification link was not sent.*only to its own catcher/),
      ),
    );
  });

  it('is not called sent to a customer who asks for it, if Keycloak has sent none', async () => {
    const asked = (await rig.product.customer()).post('/customers/me/verification-email');
    await asked.expect(409, /"code":"mail_not_configured"/);
  });

  it('is promised in the same words to any email, before anything is looked up', async () => {
    const customer = await rig.product.customer();
    const hung = rig.keycloak.fail('hang-reply', /^GET .*\/users/);

    const [known, ...others] = await Promise.all(
      ['password-reset', 'verification-email'].flatMap((route) =>
        [customer, newPerson()].map((each) => bodyOf(ask(route, each).timeout(4_000), 202)),
      ),
    );

    expect(others).toEqual([known, known, known]);
    await eventually(() => expect(hung.strikes).toBeGreaterThan(0));
  });

  it("resets only an active customer's password, three times in a row at most", async () => {
    const { product } = rig;
    const [active, closed, moved, unlinked] = await Promise.all([
      product.customer(),
      product.customer(),
      product.customer(),
      consoleLogin(product),
    ]);
    await product.admin.post(`/admin/customers/${closed.id}/close`).expect(200);
    await setRow(moved, 'has_login_agreed = false');
    await changeLogin(product, moved, { email: newPerson().email });
    const links = [active, closed, moved, unlinked].map((each) => linksTo(each, RESET));

    for (const each of [active, active, active, active, closed, moved, unlinked])
      await ask('password-reset', each).expect(202);

    await untilLinksAreSent();
    expect(links.map(({ strikes }) => strikes)).toEqual([3, 0, 0, 0]);
    await product.sql("update customer.link_counts set since = since - interval '16 minutes'");
    await ask('password-reset', active).expect(202);
    await eventually(() => expect(links[0].strikes).toBe(4));
    await product.admin.post(`/admin/customers/${moved.id}/close`).expect(200);
  });

  it('that is followed raises the KYC status, though the customer never calls', async () => {
    const customer = await rig.product.customer();

    await changeLogin(rig.product, customer, { emailVerified: true });

    await eventually(async () => expect((await recordOf(customer)).kycStatus).toBe('EmailVerified'));
    const due = 'select login_due_at from customer.customers where id = $1';
    await eventually(async () =>
      expect(await rig.product.sql(due, [customer.id])).toEqual([{ login_due_at: null }]),
    );
  });
});

describe('a new email', () => {
  async function expectChanged(customer, email: string) {
    expect(await recordOf(customer)).toMatchObject({ email, emailVerified: false });
    expect(await loginOf(rig.product, customer)).toMatchObject({ email, emailVerified: false });
    expect(await restrictionsOf(customer)).toMatchObject([
      { isActive: true, createdBy: identityOf(rig.product.admin) },
    ]);
    await eventually(() => customer.get('/wallets').expect(401));
    await eventually(() =>
      expect(mailTo(customer)).toMatchObject([
        { from: 'wallet@example.com', subject: expect.stringContaining('changed') },
      ]),
    );
    expect(
      (await office.trail('customers', customer.id)).filter(({ action }) => action === 'customer.correct'),
    ).toMatchObject([{ roles: ['wf-admin'], after: { fields: ['email'] }, ...REASON }]);
  }

  it('is unverified, ends the sessions, is told to the old address, and restricts until another officer says so', async () => {
    const { product } = rig;
    const customer = await consoleLogin(product);
    Object.assign(customer, await bodyOf(customer.post('/customers/me'), 201));
    const { email } = newPerson();
    const links = linksTo(customer, VERIFICATION);

    expect((await bodyOf(correct(customer, { email }))).kycStatus).toBe('Unverified');

    await expectChanged(customer, email);
    await eventually(() => expect(links.strikes).toBe(1));
    expect(mailTo(customer)[0].text).not.toContain(email);
    await eventually(async () =>
      expect(await tablesWith(product, [customer.email])).toEqual(['customer.history']),
    );
    const again = await product.signIn({ ...customer, email });
    const [restriction] = await restrictionsOf(customer);
    expect(await answerOf(office.lift(restriction, product.admin))).toBe('403 second_approver_needed');
    expect((await again.wallet()).status).toBe('Frozen');
    await office.lift(restriction).expect(200);
    expect((await again.wallet()).status).toBe('Active');
  });

  it('is told to the old address later if the mail server is down', async () => {
    const { product } = rig;
    const [first, second] = await Promise.all([product.customer(), product.customer()]);
    await second.patch('/customers/me', { language: 'de-AT', timeZone: 'Asia/Tokyo' }).expect(200);
    isMailDown = true;
    await correct(first, { email: newPerson().email }).expect(200);
    await eventually(() =>
      expect(
        product.logs().filter(({ msg }) => msg?.includes(`${first.id} has not yet been sent`)),
      ).not.toEqual([]),
    );

    isMailDown = false;
    await product.sql('update customer.notices set next_attempt_at = now()');

    await correct(second, { email: newPerson().email }).expect(200);

    await eventually(() => expect([mailTo(first).length, mailTo(second).length]).toEqual([1, 1]));
    expect(mailTo(first)[0].text).toMatch(/^On .* UTC, our staff changed the email of your Wallet account/);
    expect(mailTo(second)[0].text).toMatch(/^Am .* GMT\+9 hat unser Support/);
  });

  it("is refused if it is a customer's or a staff member's, and leaves no trace", async () => {
    const { product } = rig;
    const [customer, other] = await Promise.all([product.customer(), product.customer()]);

    expect(await answerOf(correct(customer, { email: other.email }))).toBe('409 email_taken');
    expect(await restrictionsOf(customer)).toEqual([]);
    const { email } = await loginOf(product, product.officer);
    expect(await answerOf(correct(customer, { email }))).toBe('409 email_taken');
    expect(await answerOf(correct(customer, { email }))).toBe('409 email_taken');

    expect(await restrictionsOf(customer)).toEqual([]);
    expect(await office.trail('customers', customer.id)).toEqual([]);
    expect((await loginOf(product, customer)).email).toBe(customer.email);
    await customer.get('/customers/me').expect(200);
  });

  it('lets nobody in with the new email before the customer is restricted', async () => {
    const { product } = rig;
    const customer = await product.customer();
    const { email } = newPerson();
    const logIn = () =>
      product.anonymous.post('/auth/login', { username: email, password: customer.password });
    const fault = rig.wallet.fail('refuse', /\/restrict$/);

    await correct(customer, { email }).expect(503);

    await logIn().expect(400);
    fault.lift();
    await correct(customer, { email }).expect(200);
    await logIn().expect(200);
    expect(await restrictionsOf(customer)).toHaveLength(1);
  });

  it('is refused for a member of staff', async () => {
    const officer = await rig.product.customer({ roles: ['wf-officer'] });

    expect(await answerOf(correct(officer, { email: newPerson().email }))).toBe('409 login_not_managed');
  });

  it('is finished with no retry whichever call fails, and after SIGKILL between Keycloak and the record', async () => {
    const { product } = rig;
    const faults = [
      () => rig.keycloak.fail('refuse', /^PUT .*\/users\/[\w-]+$/),
      () => rig.wallet.fail('drop-reply', /\/restrict$/),
      () => rig.keycloak.fail('refuse', /\/logout$/),
    ];
    const customers = await Promise.all([...faults, 'killed'].map(() => product.customer()));
    const emails = customers.map(() => newPerson().email);
    await product.officer
      .put(`/customers/${customers[0].id}/kyc`, { kycStatus: 'IdentityVerified' })
      .expect(200);

    for (const [index, fail] of faults.entries()) {
      const fault = fail();
      await correct(customers[index], { email: emails[index] }).expect(503);
      fault.lift();
    }
    const afterKeycloak = rig.keycloak.fail('hang-reply', new RegExp(`^PUT .*${identityOf(customers[3])}$`));
    await rig.crashAt(afterKeycloak, correct(customers[3], { email: emails[3] }));

    await untilNoWorkIsLeft();
    for (const [index, customer] of customers.entries()) await expectChanged(customer, emails[index]);
    expect((await recordOf(customers[0])).kycStatus).toBe('IdentityVerified');
  });
});

describe('a login that was changed in Keycloak', () => {
  const differing = async () => total(await readMetrics(rig.product), 'wallet_logins_differing');
  const UNSEEN = "login_due_at = null, link_sent_at = null, login_checked_at = 'epoch'";

  it('is put back by the sweep, unless it has never agreed: then staff are told, and settle it', async () => {
    const { product } = rig;
    const [agreed, adopted, restored] = await Promise.all([
      product.customer(),
      product.customer(),
      product.customer(),
    ]);
    await untilLinksAreSent();
    const emails = [adopted, restored].map(() => newPerson().email);
    for (const [index, customer] of [adopted, restored].entries()) {
      await setRow(customer, 'has_login_agreed = false, login_due_at = null, link_sent_at = null');
      await changeLogin(product, customer, { email: emails[index] });
    }
    await changeLogin(product, agreed, { firstName: 'Changed' });
    for (const customer of [agreed, adopted, restored]) await setRow(customer, UNSEEN);

    await eventually(async () => expect(await differing()).toBe(2));
    await eventually(async () => expect((await loginOf(product, agreed)).firstName).toBe('Test'));
    expect(product.logs().filter(({ msg }) => msg?.includes(`${adopted.id} has other names`))).toHaveLength(
      1,
    );
    await adopted.patch('/customers/me', { firstName: 'Ada' }).expect(200);
    expect((await loginOf(product, adopted)).email).toBe(emails[0]);

    await correct(adopted, { email: emails[0] }).expect(200);
    await correct(restored, { email: restored.email }).expect(200);

    await eventually(async () => expect(await differing()).toBe(0));
    expect((await loginOf(product, restored)).email).toBe(restored.email);
    expect(await restrictionsOf(restored)).toHaveLength(1);
    await eventually(() => expect(mailTo({ email: emails[1] })).toHaveLength(1));
  });

  it('to verified, at some time under format 1, leaves the KYC status as an officer had it', async () => {
    const customer = await rig.product.customer();
    await untilLinksAreSent();
    await setRow(customer, `has_login_agreed = false, login_due_at = null, link_sent_at = null`);
    await changeLogin(rig.product, customer, { emailVerified: true });

    await setRow(customer, UNSEEN);

    await eventually(async () =>
      expect(await recordOf(customer)).toMatchObject({ emailVerified: true, kycStatus: 'Unverified' }),
    );
  });
});

describe('linking', () => {
  const rowsOf = ({ email }) =>
    rig.product.sql('select status from customer.customers where email = $1', [email]);
  const age = () =>
    rig.product.sql(
      "update customer.customers set unfinished_since = now() - interval '16 minutes' where status = 'Registering'",
    );

  it('is finished by a retry, and no registration takes it over meanwhile', async () => {
    const person = await consoleLogin(rig.product);
    rig.wallet.fail('drop-reply', /\/owners$/, 1);
    await person.post('/customers/me').expect(503);

    expect(
      await answerOf(rig.product.anonymous.post('/auth/register', newPerson({ email: person.email }))),
    ).toBe('409 email_taken');

    await person.post('/customers/me').expect(201);
    expect(await person.all('/wallets')).toHaveLength(1);
  });

  it("loses no login when it, or somebody's half-made registration of the email, is given up", async () => {
    const { product } = rig;
    const [{ email }, cutShort] = [newPerson(), await consoleLogin(product)];
    rig.keycloak.fail('refuse', /^POST .*\/users$/, 1);
    await product.anonymous.post('/auth/register', newPerson({ email })).expect(503);
    const waiting = await consoleLogin(product, { email });
    expect(await answerOf(waiting.post('/customers/me'))).toBe('409 email_taken');
    rig.wallet.fail('drop-reply', /\/owners$/, 1);
    await cutShort.post('/customers/me').expect(503);

    await age();

    for (const person of [waiting, cutShort]) {
      await eventually(async () => expect(await rowsOf(person)).toEqual([]));
      await person.post('/customers/me').expect(201);
    }
  });
});

describe('what is cut short', () => {
  it("is finished with no retry: a customer's own closing, their new name, and an erasure", async () => {
    const { product } = rig;
    const [leaving, renamed, erased] = await Promise.all([
      product.customer(),
      product.customer(),
      namedCustomer(product),
    ]);
    await product.admin.post(`/admin/customers/${erased.id}/close`).expect(200);
    rig.wallet.fail('drop-reply', /\/leave$/, 1);
    rig.keycloak.fail('drop-reply', new RegExp(`^PUT .*${identityOf(renamed)}$`), 1);

    await leaving.post('/customers/me/close').expect(503);
    await office.restrict({ customerId: leaving.id }).expect(201);
    await renamed.patch('/customers/me', { firstName: 'Ada' }).expect(503);
    await rig.crashAt(
      rig.keycloak.fail('hang-reply', /^DELETE /),
      product.admin.post(`/admin/customers/${erased.id}/erase`),
    );

    await untilNoWorkIsLeft();
    expect((await recordOf(leaving)).status).toBe('Closed');
    expect([(await recordOf(renamed)).firstName, (await loginOf(product, renamed)).firstName]).toEqual([
      'Ada',
      'Ada',
    ]);
    expect(
      await tablesWith(product, [erased.email, erased.firstName, erased.lastName, erased.phoneNumber]),
    ).toEqual([]);
    expect((await office.trail('customers', erased.id)).at(-1)).toMatchObject({
      action: 'customer.erase',
      roles: ['wf-admin'],
    });
  });

  it('is not finished if it is an erasure, and the customer has since been restricted', async () => {
    const { product } = rig;
    const customer = await product.customer();
    await product.admin.post(`/admin/customers/${customer.id}/close`).expect(200);
    const fault = rig.keycloak.fail('refuse', /^DELETE /);
    await product.admin.post(`/admin/customers/${customer.id}/erase`).expect(503);

    await office.restrict({ customerId: customer.id }).expect(201);

    await untilNoWorkIsLeft();
    fault.lift();
    expect((await recordOf(customer)).email).toBe(customer.email);
  });
});

describe('a lock', () => {
  it('ends the sessions while the wallets are out of reach, and is finished after a crash, once', async () => {
    const customer = await rig.product.customer();

    await rig.crashAt(rig.wallet.fail('drop-reply', /restrict/), customer.post('/customers/me/lock'));
    await untilNoWorkIsLeft();

    await customer.get('/wallets').expect(401);
    expect(await restrictionsOf(customer)).toEqual([
      expect.objectContaining({ isActive: true, createdBy: identityOf(customer) }),
    ]);
  });
});
