import { randomUUID } from 'node:crypto';
import { eventually, newPerson, PASSWORD, sharedProduct } from '../harness';
import { changeLogin, loginOf } from '../harness/accounts';
import { A_TIME, AN_ID, answerOf, backOffice, bodyOf, idsOf, pairOf } from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

const RUN = randomUUID();

const register = (more = {}) => product.anonymous.post('/auth/register', newPerson(more));
const login = (username, password) => product.anonymous.post('/auth/login', { username, password });
const setKyc = ({ id }, kycStatus) => product.officer.put(`/customers/${id}/kyc`, { kycStatus });
const close = ({ id }) => product.admin.post(`/admin/customers/${id}/close`);

describe('registration', () => {
  it.each(['/auth/register', '/customers'])('at %s gives a record, a login and a wallet', async (path) => {
    const person = newPerson({ confirmPassword: PASSWORD });

    const { body, headers } = await product.anonymous.post(path, person).expect(201);

    expect(body).toEqual({
      id: AN_ID,
      customerNumber: expect.stringMatching(/^[1-9]\d{7}$/),
      firstName: 'Test',
      lastName: 'Customer',
      email: person.email,
      phoneNumber: null,
      language: null,
      notices: { moneyIn: true, moneyOut: true, requests: true },
      timeZone: null,
      kycStatus: 'Unverified',
      status: 'Active',
      createdAt: A_TIME,
      emailVerified: false,
      erasedAt: null,
      version: 1,
    });
    const customer = await product.signIn({ ...body, password: PASSWORD });
    expect(await bodyOf(customer.get(`~${headers.location}`))).toEqual(body);
    expect(await bodyOf(customer.get('/customers/me'))).toEqual(body);
    expect(await customer.all('/wallets')).toMatchObject([{ currency: 'USD', balance: '0.00' }]);
  });

  it.each([
    [
      { firstName: ' Çağrı ', lastName: "O'Brien" },
      { firstName: 'Çağrı', lastName: "O'Brien" },
    ],
    [
      { firstName: '李', lastName: 'é'.repeat(100) },
      { firstName: '李', lastName: 'é'.repeat(100) },
    ],
    [{ phoneNumber: ' +1 (202) 555-01.23 ' }, { phoneNumber: '+12025550123' }],
    [{ phoneNumber: '+44 (0)20 7946 0958' }, { phoneNumber: '+442079460958' }],
    [{ phoneNumber: '\u202a+49 (0) 30/901820\u202c' }, { phoneNumber: '+4930901820' }],
    [{ phoneNumber: '+39 06 6988 4857' }, { phoneNumber: '+390669884857' }],
    [{ phoneNumber: '0044 (0)7700 900123' }, { phoneNumber: '+447700900123' }],
    [{ phoneNumber: '020 7946 0958' }, { phoneNumber: '02079460958' }],
    [{ phoneNumber: '+999 0123 4567' }, { phoneNumber: '+99901234567' }],
    [{ phoneNumber: ' ' }, { phoneNumber: null }],
    [{ phoneNumber: null }, { phoneNumber: null }],
  ])('reads %j as people mean it', async (typed, stored) => {
    expect(await bodyOf(register(typed), 201)).toMatchObject(stored);
  });

  it('takes an email in any letter case as the same, and leaves its login to its owner', async () => {
    const email = `a+${randomUUID()}@example.com`;
    expect((await bodyOf(register({ email: ` ${email.toUpperCase()} ` }), 201)).email).toBe(email);

    expect(await answerOf(register({ email, password: 'another password' }))).toBe('409 email_taken');

    await login(email, PASSWORD).expect(200);
    await login(email, 'another password').expect(400);
  });

  it.each([undefined, null, ' '])(
    'takes a person with one name (lastName %j), who can sign in',
    async (lastName) => {
      const record = await bodyOf(register({ firstName: 'Suharti', lastName }), 201);

      const customer = await product.signIn({ ...record, password: PASSWORD });
      expect(await bodyOf(customer.get('/customers/me'))).toMatchObject({
        firstName: 'Suharti',
        lastName: '',
      });
    },
  );

  it.each([
    ['müller.example', 'xn--mller-kva.example', 0],
    ['xn--mller-kva.example', 'müller.example', 0],
    ['例え.example', 'xn--r8jz45g.example', 1],
  ])('takes an email at %s, and knows it at %s too', async (typed, other, kept) => {
    const [email, twin] = [typed, other].map((domain) => `${typed.length}${RUN}@${domain}`);
    const { id, email: stored } = await bodyOf(
      register({ email: email.toUpperCase().normalize('NFD') }),
      201,
    );

    expect(stored).toBe([email, twin][kept]);
    for (const spelling of [email, twin]) {
      await login(spelling, PASSWORD).expect(200);
      expect(idsOf(await product.support.all('/customers', { email: spelling }))).toEqual([id]);
      expect(await answerOf(register({ email: spelling }))).toBe('409 email_taken');
    }
    await login(twin, 'another password').expect(400);
  });

  it.each(['jörg', 'r&d'])('takes the mailbox %s, whose owner can sign in', async (name) => {
    const email = `${name}.${RUN}@example.com`;
    expect((await bodyOf(register({ email }), 201)).email).toBe(email);
    await login(email, PASSWORD).expect(200);
  });

  it.each(['  spaces kept  ', 'p'.repeat(8), 'p'.repeat(128)])(
    'keeps the password "%s"',
    async (password) => {
      const { email } = await bodyOf(register({ password }), 201);

      await login(email, password).expect(200);
      await login(email, password.slice(1)).expect(400);
    },
  );

  it.each([
    ['firstName', ' '],
    ['firstName', 'n'.repeat(101)],
    ['firstName', 'two\nlines'],
    ['lastName', '<b>'],
    ['firstName', undefined],
    ['email', 'jo@müller'],
    ['email', '李明@example.com'],
    ['email', 'jo@m%C3%BCller.example'],
    ['phoneNumber', '+44 20 7946 0958 ext. 12'],
    ['email', 'someone@example'],
    ['password', 'p'.repeat(7)],
    ['password', 'p'.repeat(129)],
    ['confirmPassword', `${PASSWORD} `],
    ['phoneNumber', '12345'],
    ['kycStatus', 'Enterprise'],
  ])('refuses the %s %j, and names the field', async (name, value) => {
    expect(await answerOf(register({ [name]: value }))).toBe(`400 ${name}`);
  });

  it("passes on a refusal by the realm's password policy, and leaves the email free", async () => {
    const { email } = newPerson();

    expect(await answerOf(register({ email, password: email }))).toBe('400 password');
    await register({ email }).expect(201);
  });
});

describe('finding customers', () => {
  it('is by exact email or number, and needs one of them', async () => {
    const [{ id, email, customerNumber }, other] = await pairOf(product, '');
    const find = async (query) => idsOf(await product.support.all('/customers', query));

    expect(await find({ email: ` ${email.toUpperCase()}` })).toEqual([id]);
    expect(await find({ customerNumber: customerNumber.replace(/^..../, '$&-') })).toEqual([id]);
    expect(await find({ email: email.slice(1) })).toEqual([]);
    expect(await find({ email, customerNumber: other.customerNumber })).toEqual([]);
    expect(await answerOf(product.support.get('/customers?email='))).toBe('400 email');
  });

  it('lists them for an admin, newest first and filtered', async () => {
    const first = await bodyOf(register(), 201);
    const second = await bodyOf(register(), 201);
    await setKyc(first, 'Enterprise').expect(200);
    await close(second).expect(200);
    const list = async (query) =>
      idsOf(await product.admin.all('/admin/customers', { from: first.createdAt, ...query }));

    expect(await list({})).toEqual([second.id, first.id]);
    expect(await list({ kycStatus: 'enterprise' })).toEqual([first.id]);
    expect(await list({ status: 'closed' })).toEqual([second.id]);
  });

  it('by login is open to a service', async () => {
    const [customer, service] = await Promise.all([product.customer(), product.service('fraud-client')]);
    const { sub } = JSON.parse(Buffer.from(customer.token.split('.')[1], 'base64url').toString());

    expect((await bodyOf(service.get(`/internal/customers/by-identity/${sub}`))).id).toBe(customer.id);
    await service.get(`/internal/customers/by-identity/${customer.id}`).expect(404);
  });
});

describe('a KYC status', () => {
  it('goes up and down, by its name in any letter case', async () => {
    const customer = await product.customer();

    expect((await bodyOf(setKyc(customer, ' videoverified '))).kycStatus).toBe('VideoVerified');
    await setKyc(customer, 'EmailVerified').expect(200);

    expect(await answerOf(setKyc(customer, 2))).toBe('400 kycStatus');
    expect(await answerOf(setKyc({ id: randomUUID() }, 'Enterprise'))).toBe('404 not_found');
    expect((await bodyOf(customer.get('/customers/me'))).kycStatus).toBe('EmailVerified');
  });
});

describe('closing a customer', () => {
  it('closes nothing while any wallet has money', async () => {
    const customer = await product.customer({ funds: '0.01', currency: 'EUR' });

    expect(await answerOf(close(customer))).toBe('409 balance_not_zero');

    expect(await customer.all('/wallets')).toMatchObject([{ status: 'Active' }, { status: 'Active' }]);
    await office.withdraw(customer, '0.01', { currency: 'EUR' }).expect(201);
    expect((await bodyOf(customer.get('/customers/me'))).status).toBe('Active');
    await close(customer).expect(200);
  });

  it('closes every wallet, ends the login, keeps the email, and can be repeated', async () => {
    const customer = await product.customer({ currency: 'EUR' });

    expect((await bodyOf(close(customer))).status).toBe('Closed');
    expect((await bodyOf(close(customer))).status).toBe('Closed');

    const wallets = await product.support.all('/admin/wallets', { customerId: customer.id });
    expect(wallets).toMatchObject([{ status: 'Closed' }, { status: 'Closed' }]);
    await eventually(() => customer.get('/wallets').expect(401));
    await login(customer.email, PASSWORD).expect(400);
    expect(await answerOf(product.deposit(customer, '1'))).toBe('422 wallet_closed');
    expect(await answerOf(setKyc(customer, 'Enterprise'))).toBe('409 customer_closed');
    expect(await answerOf(register({ email: customer.email }))).toBe('409 email_taken');
    expect(await answerOf(close({ id: randomUUID() }))).toBe('404 not_found');
  });
});

describe('a language and a time zone', () => {
  const localeOf = async (customer) => (await loginOf(product, customer)).attributes?.['locale'];

  it("are taken at registration, change while restricted and keep the version, and the language is the login's", async () => {
    const person = newPerson({ language: 'DE_at', timeZone: 'europe/vienna' });
    const record = await bodyOf(product.anonymous.post('/auth/register', person), 201);
    expect(record).toMatchObject({ language: 'de-AT', timeZone: 'Europe/Vienna' });
    const customer = await product.signIn({ ...record, password: person.password });
    expect(await localeOf(customer)).toEqual(['de-AT']);
    await office.restrict({ customerId: record.id }).expect(201);

    await customer.patch('/customers/me', { language: 'fr', firstName: 'Ada' }).expect(409);
    expect(await bodyOf(customer.get('/customers/me'))).toEqual(record);
    const changes = { language: 'tr', timeZone: null };
    expect(await bodyOf(customer.patch('/customers/me', changes))).toEqual({ ...record, ...changes });

    await eventually(async () => expect(await localeOf(customer)).toEqual(['tr']));
    const { email, firstName, lastName } = person;
    expect(await loginOf(product, customer)).toMatchObject({ email, firstName, lastName });
  });

  it.each([
    ['language', 'German', 'not_a_language'],
    ['language', '', 'not_a_language'],
    ['timeZone', 'Mars/Olympus', 'not_a_time_zone'],
    ['timeZone', '+01:00', 'not_a_time_zone'],
  ])('refuse the %s %j', async (field, value, code) => {
    const answer = await bodyOf(product.anonymous.post('/auth/register', newPerson({ [field]: value })), 400);

    expect(answer.errors).toMatchObject([{ field, code }]);
  });
});

it('a customer reads at once, with their old token, that their email is verified, and has no second factor', async () => {
  const customer = await product.customer();
  await changeLogin(product, customer, { emailVerified: true });

  expect((await bodyOf(customer.get('/customers/me'))).emailVerified).toBe(true);
  expect(await bodyOf(customer.post('/customers/me/verification-email'))).toEqual({
    outcome: 'AlreadyVerified',
  });
  expect(await bodyOf(customer.get('/customers/me/second-factors'))).toEqual({ items: [], nextCursor: null });
});
