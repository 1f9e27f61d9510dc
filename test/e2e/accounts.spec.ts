import { randomUUID } from 'node:crypto';
import { eventually, newPerson, sharedProduct, tally, times } from '../harness';
import {
  changeLogin,
  consoleLogin,
  identityOf,
  loginOf,
  namedCustomer,
  ownDetails,
  tablesWith,
} from '../harness/accounts';
import {
  A_TIME,
  answerOf,
  backOffice,
  bodyOf,
  entriesOf,
  idsOf,
  pairOf,
  REASON,
} from '../harness/back-office';

const product = sharedProduct();
const office = backOffice(() => product);

const me = (customer) => bodyOf(customer.get('/customers/me'));
/** With a new token, which says what Keycloak now has. */
const meAfterSignIn = async (customer) => me(await product.signIn(customer));
const setKyc = ({ id }, kycStatus) => product.officer.put(`/customers/${id}/kyc`, { kycStatus }).expect(200);
const correct = ({ id }, changes, by = product.officer) =>
  by.patch(`/admin/customers/${id}`, { ...REASON, ...changes });
const erase = ({ id }) => product.admin.post(`/admin/customers/${id}/erase`, REASON);
const login = ({ email, password }) => product.anonymous.post('/auth/login', { username: email, password });

describe('registration', () => {
  it.each(['password', '12345678', 'PassWord1', 'qwertyuiop'])(
    'refuses the common password %s',
    async (password) => {
      expect(await answerOf(product.anonymous.post('/auth/register', newPerson({ password })))).toBe(
        '400 password',
      );
    },
  );
});

describe('a login that Keycloak made', () => {
  it('becomes one customer with a wallet, however often it asks', async () => {
    const person = await consoleLogin(product, { firstName: 'Ada', lastName: '-' });
    await person.get('/customers/me').expect(404);

    const answers = await times(3, () =>
      person.post('/customers/me', { firstName: 'Other', phoneNumber: '+12025550123' }),
    );

    expect(tally(answers)).toEqual({ 200: 2, 201: 1 });
    const record = await me(person);
    expect(answers.map(({ body }) => body)).toEqual([record, record, record]);
    expect(record).toMatchObject({
      firstName: 'Ada',
      lastName: '',
      email: person.email,
      phoneNumber: '+12025550123',
      emailVerified: true,
      kycStatus: 'EmailVerified',
    });
    await product.deposit(record, '1').expect(201);
    expect(await person.balance()).toBe('1.00');
  });

  it('is asked for a name where its own cannot be used, and is given that name', async () => {
    const person = await consoleLogin(product, { firstName: 'n'.repeat(101) });

    expect(await answerOf(person.post('/customers/me'))).toBe('400 firstName');
    await person.post('/customers/me', { firstName: 'Ada' }).expect(201);

    expect(await loginOf(product, person)).toMatchObject({ firstName: 'Ada', emailVerified: true });
  });

  it('is refused with an unverified email, and outside the group of customers', async () => {
    const [unverified, outsider] = await Promise.all([
      consoleLogin(product, { emailVerified: false }),
      product.userWith(['wf-customer']),
    ]);
    await changeLogin(product, outsider, { emailVerified: true });

    expect(await answerOf(unverified.post('/customers/me'))).toBe('409 email_not_verified');
    expect(await answerOf(outsider.post('/customers/me'))).toBe('409 login_not_managed');
  });

  it('is not joined to the customer who has its email', async () => {
    const customer = await product.customer({ funds: '1' });
    await product.keycloak.call('DELETE', `/users/${identityOf(customer)}`);
    const other = await consoleLogin(product, { email: customer.email });

    expect(await answerOf(other.post('/customers/me'))).toBe('409 email_taken');
    expect(await other.all('/wallets')).toEqual([]);
  });
});

describe('an email that Keycloak has verified', () => {
  it('raises Unverified once, so that what an officer lowers stays low', async () => {
    const customer = await product.customer();
    await changeLogin(product, customer, { emailVerified: true });

    expect(await meAfterSignIn(customer)).toMatchObject({ emailVerified: true, kycStatus: 'EmailVerified' });

    await setKyc(customer, 'Unverified');
    await changeLogin(product, customer, { firstName: 'Changed' });
    await product.sql('update customer.customers set login_due_at = now() where id = $1', [customer.id]);
    await eventually(async () => expect((await loginOf(product, customer)).firstName).toBe('Test'));
    expect(await meAfterSignIn(customer)).toMatchObject({ emailVerified: true, kycStatus: 'Unverified' });
    expect(await office.trail('customers', customer.id)).toMatchObject([
      {
        action: 'customer.verify-email',
        callerId: identityOf(customer),
        after: { kycStatus: 'EmailVerified' },
      },
      { action: 'customer.kyc' },
    ]);
  });

  it('leaves a higher status as it is', async () => {
    const customer = await product.customer();
    await setKyc(customer, 'VideoVerified');
    await changeLogin(product, customer, { emailVerified: true });

    expect(await meAfterSignIn(customer)).toMatchObject({ emailVerified: true, kycStatus: 'VideoVerified' });
  });

  it("counts for nothing if it is not the customer's, whose own is put back", async () => {
    const customer = await product.customer();
    const { email } = newPerson();
    await changeLogin(product, customer, { email, emailVerified: true, lastName: 'Changed' });

    expect(await meAfterSignIn({ ...customer, email })).toMatchObject({
      email: customer.email,
      emailVerified: false,
      kycStatus: 'Unverified',
    });

    expect(await loginOf(product, customer)).toMatchObject({
      username: customer.email,
      email: customer.email,
      emailVerified: false,
      lastName: 'Customer',
    });
  });
});

describe('a correction', () => {
  it("of one's own names and phone reaches the login, and the trail has no values", async () => {
    const customer = await namedCustomer(product);
    const { firstName } = ownDetails();

    const record = await bodyOf(customer.patch('/customers/me', { firstName, lastName: null }));

    expect(record).toMatchObject({ firstName, lastName: '', phoneNumber: customer.phoneNumber });
    expect(await loginOf(product, customer)).toMatchObject({
      firstName,
      lastName: '-',
      email: customer.email,
    });
    expect(await bodyOf(customer.patch('/customers/me', { firstName, phoneNumber: null }))).toEqual({
      ...record,
      phoneNumber: null,
      version: record.version + 1,
    });
    await customer.patch('/customers/me', { firstName }).expect(200);
    const trail = await office.trail('customers', customer.id);
    expect(trail.map(({ after }) => after.fields)).toEqual([['firstName', 'lastName'], ['phoneNumber']]);
    for (const value of [firstName, customer.lastName, customer.phoneNumber, customer.email])
      expect(JSON.stringify(trail)).not.toContain(value);
    await eventually(async () => {
      const events = await bodyOf(customer.get('/events').query({ type: 'customer.changed' }));
      expect(events.items).toHaveLength(2);
    });
  });

  it('of verified names is for staff, who need a reason and leave their own to a colleague', async () => {
    const [customer, officer] = await Promise.all([
      product.customer(),
      product.customer({ roles: ['wf-officer'] }),
    ]);
    await setKyc(customer, 'IdentityVerified');

    const refused = [
      customer.patch('/customers/me', { lastName: 'Byron' }),
      customer.patch('/customers/me', { email: newPerson().email }),
      correct(customer, { lastName: 'Byron', reason: undefined }),
      correct(customer, { lastName: '<b>' }),
      correct(customer, { email: newPerson().email }),
      correct(officer, { lastName: 'Byron' }, officer),
    ];

    expect(await Promise.all(refused.map(answerOf))).toEqual([
      '409 names_verified',
      '400 email',
      '400 reason',
      '400 lastName',
      '403 admin_needed',
      '403 own_account',
    ]);
    await customer.patch('/customers/me', { lastName: 'Customer', phoneNumber: '+12025550123' }).expect(200);
    expect(await bodyOf(correct(customer, { lastName: 'Byron' }))).toMatchObject({
      lastName: 'Byron',
      kycStatus: 'IdentityVerified',
    });
    expect((await loginOf(product, customer)).lastName).toBe('Byron');
    expect((await office.trail('customers', customer.id)).at(-1)).toMatchObject({
      action: 'customer.correct',
      roles: ['wf-officer'],
      ...REASON,
    });
  });
});

describe('a search', () => {
  it('finds a customer by the start of a name or an email, and takes no wildcard', async () => {
    const customer = await namedCustomer(product);
    const firstName = `Ç${customer.firstName}`;
    await customer.patch('/customers/me', { firstName }).expect(200);
    const { lastName, email } = customer;
    const find = async (q: string) => idsOf(await product.admin.all('/admin/customers', { q }));

    for (const q of [
      firstName.slice(0, 9),
      lastName.toUpperCase(),
      `${firstName}  lu`,
      email.slice(0, 13).toUpperCase(),
    ])
      expect([q, await find(q)]).toEqual([q, [customer.id]]);
    for (const q of [lastName.slice(1), `%${lastName}`, `_${lastName.slice(1)}`, '\\'])
      expect([q, await find(q)]).toEqual([q, []]);
  });
});

describe('an export', () => {
  it("has what the customer's own routes show, over more than a page, and is audited", async () => {
    const [customer, other] = await pairOf(product, '300');
    await customer.post('/wallets', { currency: 'EUR' }).expect(201);
    await product.deposit(customer, '5', { currency: 'EUR' }).expect(201);
    for (let round = 0; round < 4; round += 1) await times(50, () => customer.pay(other, '1').expect(201));
    await office.inReview(other, customer, '1');
    await customer.post('/payment-requests', { amount: '1', currency: 'USD' }).expect(201);

    const { body, headers } = await customer.get('/customers/me/export').expect(200);

    expect(body).toEqual({
      exportedAt: A_TIME,
      earlierDetails: [],
      customer: await me(customer),
      wallets: await customer.all('/wallets'),
      entries: [...(await entriesOf(customer, 'EUR')), ...(await entriesOf(customer))],
      transactions: await customer.all('/transactions'),
      paymentRequests: await customer.all('/payment-requests'),
      reports: [],
    });
    expect([body.entries.length, body.transactions.length, body.paymentRequests.length]).toEqual([
      202, 202, 1,
    ]);
    expect(headers['content-disposition']).toContain(`customer-${customer.customerNumber}.json`);
    expect(await office.trail('customers', customer.id)).toMatchObject([{ action: 'customer.export' }]);
  });

  it('is given five times a minute', async () => {
    const customer = await product.customer();

    expect(tally(await times(6, () => customer.get('/customers/me/export')))).toEqual({
      200: 5,
      '429 rate_limited': 1,
    });
  });
});

describe("closing one's own account", () => {
  it('waits for money, restrictions and open work to be gone, and then ends the login', async () => {
    const [customer, other] = await pairOf(product, '1');
    const close = () => answerOf(customer.post('/customers/me/close'));

    expect(await close()).toBe('409 balance_not_zero');
    await customer.pay(other, '1').expect(201);

    const request = await bodyOf(customer.post('/payment-requests', { amount: '1', currency: 'USD' }), 201);
    expect(await close()).toBe('409 open_work');
    await customer.post(`/payment-requests/${request.id}/cancel`).expect(200);
    const restriction = await bodyOf(office.restrict({ customerId: customer.id }), 201);
    expect(await close()).toBe('409 customer_restricted');
    await office.lift(restriction).expect(200);
    expect(await close()).toBe('200');

    expect(await product.support.all('/admin/wallets', { customerId: customer.id })).toMatchObject([
      { status: 'Closed' },
    ]);
    await login(customer).expect(400);
    await eventually(() => customer.get('/wallets').expect(401));
    expect(await office.trail('customers', customer.id)).toMatchObject([
      { action: 'customer.close', callerId: identityOf(customer), roles: ['wf-customer'] },
    ]);
    expect(await tablesWith(product, [customer.email])).toEqual(['customer.customers']);
  });
});

describe('erasure', () => {
  it('is for a closed customer under no restriction', async () => {
    const customer = await product.customer();
    expect(await answerOf(erase(customer))).toBe('409 customer_not_closed');
    await bodyOf(office.setWallet('freeze', customer));
    await product.admin.post(`/admin/customers/${customer.id}/close`).expect(200);

    expect(await answerOf(erase(customer))).toBe('409 customer_restricted');

    expect(await answerOf(correct(customer, { lastName: 'Byron' }))).toBe('409 customer_closed');
    expect((await loginOf(product, customer)).email).toBe(customer.email);
  });

  it('leaves no name, email or phone in any schema, keeps the ledger, and frees the email', async () => {
    const [customer, other] = await Promise.all([
      namedCustomer(product, ['wf-officer']),
      product.customer({ funds: '5' }),
    ]);
    const renamed = ownDetails();
    const request = await bodyOf(customer.post('/payment-requests', { amount: '5', currency: 'USD' }), 201);
    const paid = await bodyOf(other.post(`/payment-requests/${request.id}/pay`), 201);
    await customer.pay(other, '5').expect(201);
    await customer.patch('/customers/me', renamed).expect(200);
    await customer.put(`/customers/${other.id}/kyc`, { kycStatus: 'Enterprise' }).expect(200);
    // As format 1 recorded a caller.
    const trails = ['bank', 'customer', 'events', 'fraud', 'transaction', 'wallet'].map(
      (schema) => `${schema}.audit`,
    );
    for (const trail of trails) {
      await product.sql(
        `insert into ${trail} (id, action, subject_id, caller_id, caller_name, roles, request_id, created_at)
         values ($1, 'earlier', $1, $2, $3, '{wf-officer}', '', '2001-01-01')`,
        [`00000000${randomUUID().slice(8)}`, identityOf(customer), customer.email],
      );
    }
    await customer.post('/customers/me/close').expect(200);
    const { firstName, lastName, phoneNumber, email } = customer;
    const personal = [firstName, lastName, phoneNumber, email, ...Object.values(renamed)];
    expect(await tablesWith(product, personal)).toEqual(
      [...trails, 'customer.customers', 'customer.history'].sort(),
    );

    const erased = await bodyOf(erase(customer));

    expect(await tablesWith(product, personal)).toEqual([]);
    expect(erased).toMatchObject({
      customerNumber: customer.customerNumber,
      firstName: '',
      lastName: '',
      email: '',
      phoneNumber: null,
      erasedAt: A_TIME,
    });
    expect(await bodyOf(erase(customer))).toEqual(erased);
    await expect(loginOf(product, customer)).rejects.toThrow('404');
    expect((await office.transaction(paid)).receiverCustomerNumber).toBe(customer.customerNumber);
    expect((await office.trail('customers', customer.id)).map(({ action }) => action)).toEqual([
      'customer.correct',
      'customer.close',
      'customer.erase',
    ]);
    expect(await product.admin.all('/admin/fraud/audit', { callerId: identityOf(customer) })).toMatchObject([
      { callerName: identityOf(customer) },
    ]);
    await product.anonymous.post('/auth/register', newPerson({ email })).expect(201);
  });
});
