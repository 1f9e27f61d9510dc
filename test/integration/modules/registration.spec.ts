import { Client, eventually, newPerson, tally, times } from '../../harness';
import { answerOf, bodyOf } from '../../harness/back-office';
import type { FaultKind } from '../../harness/fault.proxy';
import { ProxiedProduct } from './proxied.product';

const rig = new ProxiedProduct('customer');

const STEPS = {
  'looking for the login': ['keycloak', /^GET .*\/users\?/],
  'creating the login': ['keycloak', /^POST .*\/users$/],
  'removing a leftover login': ['keycloak', /^DELETE .*\/users\//],
  'opening the wallet': ['wallet', /\/owners$/],
  'discarding the wallet': ['wallet', /\/discard$/],
} as const;
type Step = keyof typeof STEPS;

const fail = (kind: FaultKind, step: Step) => rig[STEPS[step][0]].fail(kind, STEPS[step][1], 1);
const register = (person) => rig.product.anonymous.post('/auth/register', person);
const login = ({ email, password }) =>
  rig.product.anonymous.post('/auth/login', { username: email, password });
const rowsOf = ({ email }) => rig.product.sql('select * from customer.customers where email = $1', [email]);
const withAnotherPassword = (person) => ({ ...person, password: 'the password of the retry' });

/** A person with a login and a wallet, whose registration stopped before its last step. */
async function halfMade() {
  const person = newPerson();
  fail('drop-reply', 'opening the wallet');
  await register(person).expect(503);
  return person;
}

async function expectNoOrphanWallet() {
  const orphans = await rig.product.sql(`
    select customer_id from wallet.owners left join customer.customers on id = customer_id
    where id is null or (status <> 'Registering' and owners.identity_id <> customers.identity_id)`);
  expect(orphans).toEqual([]);
}

async function expectOneWorkingAccount(person) {
  const rows = await rowsOf(person);
  expect(rows).toMatchObject([{ status: 'Active', unfinished_since: null }]);
  const customer = await rig.product.signIn({
    ...person,
    id: rows[0].id,
    customerNumber: rows[0].customer_number,
  });
  expect((await bodyOf(customer.get('/customers/me'))).id).toBe(customer.id);
  await rig.product.deposit(customer, '1').expect(201);
  expect(await customer.all('/wallets')).toMatchObject([{ balance: '1.00' }]);
  await expectNoOrphanWallet();
}

async function expectRetryToWork(first) {
  const retry = withAnotherPassword(first);
  await register(retry).expect(201);
  await expectOneWorkingAccount(retry);
  await login(first).expect(400);
}

describe('a retry ends with one working account and no orphan', () => {
  const personFor = async (step: Step) => (step === 'removing a leftover login' ? halfMade() : newPerson());

  it.each<[FaultKind, Step]>([
    ['refuse', 'looking for the login'],
    ['refuse', 'creating the login'],
    ['drop-reply', 'creating the login'],
    ['hang-reply', 'creating the login'],
    ['refuse', 'opening the wallet'],
    ['drop-reply', 'opening the wallet'],
    ['refuse', 'removing a leftover login'],
    ['drop-reply', 'removing a leftover login'],
  ])('after the fault %s in %s', async (kind, step) => {
    const person = await personFor(step);
    fail(kind, step);

    expect(await answerOf(register(person))).toBe('503 service_unavailable');

    expect(await rig.product.support.all('/customers', { email: person.email })).toEqual([]);
    await expectRetryToWork(person);
  });

  it.each(['Registering', 'Active'])('after the database refused to store the row as %s', async (status) => {
    const person = newPerson();
    await rig.product.sql(
      `alter table customer.customers add constraint broken check (status <> '${status}') not valid`,
    );

    const answer = await answerOf(register(person));
    await rig.product.sql('alter table customer.customers drop constraint broken');

    expect(answer).toBe('500 internal_error');
    await expectRetryToWork(person);
  });

  it.each<[FaultKind, Step]>([
    ['hang', 'creating the login'],
    ['hang-reply', 'creating the login'],
    ['hang-reply', 'opening the wallet'],
    ['hang-reply', 'removing a leftover login'],
  ])('after SIGKILL during the fault %s in %s', async (kind, step) => {
    const person = await personFor(step);

    await rig.crashAt(fail(kind, step), register(person));

    await expectRetryToWork(person);
  });

  it.each([
    ['a new email', async () => newPerson()],
    ['a half-made one', halfMade],
  ])('when %s is registered five times at once', async (_, make) => {
    const person = await make();
    const rivals = [0, 1, 2, 3, 4].map((index) => ({
      ...person,
      password: `the password of rival ${index}`,
    }));

    const answers = await times(5, (index) => register(rivals[index]));

    expect(tally(answers)).toEqual({ 201: 1, '409 email_taken': 4 });
    await expectOneWorkingAccount(rivals.find((_, index) => answers[index].status === 201));
    for (const loser of rivals.filter((_, index) => answers[index].status === 409))
      await login(loser).expect(400);
  });
});

describe('a taken email gives no access to its login', () => {
  const staff = async () => {
    const person = newPerson();
    await rig.product.keycloak.ensureUser({ ...person, roles: ['wf-admin'] });
    return person;
  };

  it("when it is a customer's", async () => {
    const person = newPerson();
    await register(person).expect(201);

    expect(await answerOf(register(withAnotherPassword(person)))).toBe('409 email_taken');

    await expectOneWorkingAccount(person);
    await login(withAnotherPassword(person)).expect(400);
  });

  it.each([false, true])("when it is a staff member's (after a lost reply: %s)", async (isRetry) => {
    const person = await staff();
    if (isRetry) {
      fail('drop-reply', 'creating the login');
      await register(withAnotherPassword(person)).expect(503);
    }

    expect(await answerOf(register(withAnotherPassword(person)))).toBe('409 email_taken');

    await login(person).expect(200);
    await login(withAnotherPassword(person)).expect(400);
    expect(await rowsOf(person)).toEqual([]);
  });

  it('when it is half-made: the first password and its tokens never reach the finished account', async () => {
    const person = await halfMade();
    const earlier = new Client(rig.product.addresses, (await bodyOf(login(person))).access_token);

    await expectRetryToWork(person);

    await earlier.get('/customers/me').expect(404);
    expect(await earlier.all('/wallets')).toEqual([]);
    await earlier.post('/wallets', { currency: 'EUR' }).expect(404);
  });
});

describe('a registration that nobody retries', () => {
  it('can receive no money, and is undone after its time and not before, even if that fails once', async () => {
    const [abandoned, recent] = [await halfMade(), await halfMade()];
    const [{ id, customer_number: customerNumber }] = await rowsOf(abandoned);
    expect(await answerOf(rig.product.deposit({ customerNumber }, '1'))).toBe('422 receiver_not_found');
    const fault = fail('drop-reply', 'discarding the wallet');

    await rig.product.sql(
      `update customer.customers set unfinished_since = now() - interval '16 minutes' where id = $1`,
      [id],
    );

    await eventually(async () => expect(await rowsOf(abandoned)).toEqual([]));
    expect([fault.strikes, (await rowsOf(recent)).length]).toEqual([1, 1]);
    await expectNoOrphanWallet();
    await login(abandoned).expect(400);
    await expectRetryToWork(abandoned);
  });
});

describe('with mail off', () => {
  it('one line of the log says so, and what needs mail is refused with the cure', async () => {
    const { anonymous, admin } = rig.product;
    const { id } = await rig.product.customer();
    const { email } = newPerson();

    for (const request of [
      anonymous.post('/auth/password-reset', { email }),
      anonymous.post('/auth/verification-email', { email }),
      admin.patch(`/admin/customers/${id}`, { email, reason: 'Asked for it' }),
    ]) {
      expect(await bodyOf(request, 409)).toMatchObject({
        code: 'mail_not_configured',
        detail: expect.stringMatching(/Mail__Url.*wallet-framework provision/),
      });
    }
    const pids = rig.product
      .logs()
      .flatMap(({ msg, pid }) => (msg?.includes('off until Mail__Url') ? pid : []));
    expect(pids.length).toBeGreaterThan(0);
    expect(pids).toEqual([...new Set(pids)]);
  });
});
