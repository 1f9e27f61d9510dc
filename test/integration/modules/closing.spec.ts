import { type Customer, eventually } from '../../harness';
import { backOffice, bodyOf, REASON } from '../../harness/back-office';
import { ProxiedProduct } from './proxied.product';

const rig = new ProxiedProduct('customer');
const office = backOffice(() => rig.product);

const close = ({ id }) => rig.product.admin.post(`/admin/customers/${id}/close`, REASON);

async function untilNoWorkIsLeft() {
  const unfinished = 'select id from customer.customers where unfinished_since is not null';
  await eventually(async () => expect(await rig.product.sql(unfinished)).toEqual([]));
}

async function expectClosed(customer: Customer) {
  const { support, anonymous } = rig.product;
  expect((await bodyOf(support.get(`/customers/${customer.id}`))).status).toBe('Closed');
  expect(await support.all('/admin/wallets', { customerId: customer.id })).toMatchObject([
    { status: 'Closed' },
  ]);
  await anonymous.post('/auth/login', { username: customer.email, password: customer.password }).expect(400);
  await eventually(() => customer.get('/wallets').expect(401));
  expect(await office.trail('customers', customer.id)).toMatchObject([
    { action: 'customer.close', roles: ['wf-admin'], ipAddress: '127.0.0.1', ...REASON },
  ]);
}

describe('closing a customer', () => {
  it("is finished with no retry, in the admin's name, whichever call fails", async () => {
    const faults = [
      () => rig.wallet.fail('refuse', /\/close$/),
      () => rig.wallet.fail('drop-reply', /\/close$/),
      () => rig.keycloak.fail('refuse', /^PUT .*\/users\//),
      () => rig.keycloak.fail('refuse', /\/users\/.*\/logout$/),
    ];
    const customers = await Promise.all(faults.map(() => rig.product.customer()));

    for (const [index, fail] of faults.entries()) {
      const fault = fail();
      await close(customers[index]).expect(503);
      fault.lift();
    }

    await untilNoWorkIsLeft();
    for (const customer of customers) await expectClosed(customer);
  });

  it('is finished after SIGKILL between the wallets and the record', async () => {
    const customer = await rig.product.customer();

    await rig.crashAt(rig.wallet.fail('hang-reply', /\/close$/), close(customer));

    await untilNoWorkIsLeft();
    await expectClosed(customer);
  });

  it('is given up, and the login kept, if the wallets turn out to have money', async () => {
    const customer = await rig.product.customer({ funds: '1' });
    rig.wallet.fail('drop-reply', /\/close$/, 1);

    await close(customer).expect(503);

    await untilNoWorkIsLeft();
    const again = await rig.product.signIn(customer);
    expect((await bodyOf(again.get('/customers/me'))).status).toBe('Active');
    expect(await again.wallet()).toMatchObject({ status: 'Active', balance: '1.00' });
    expect(await office.trail('customers', customer.id)).toEqual([]);
  });
});

describe("a customer's own closing that was cut short", () => {
  it('is checked again before it is finished', async () => {
    const customer = await rig.product.customer();
    const fault = rig.wallet.fail('refuse', /\/leave$/);
    await customer.post('/customers/me/close').expect(503);

    await customer.post('/payment-requests', { amount: '1', currency: 'USD' }).expect(201);

    await untilNoWorkIsLeft();
    fault.lift();
    expect([(await bodyOf(customer.get('/customers/me'))).status, (await customer.wallet()).status]).toEqual([
      'Active',
      'Active',
    ]);
  });
});

describe('reopening a customer', () => {
  it('is finished with no retry, whichever call fails', async () => {
    for (const fail of [
      () => rig.wallet.fail('refuse', /\/reopen$/),
      () => rig.keycloak.fail('refuse', /^PUT .*\/users\//),
    ]) {
      const customer = await rig.product.customer();
      await close(customer).expect(200);
      const fault = fail();

      await rig.product.admin.post(`/admin/customers/${customer.id}/reopen`, REASON).expect(503);
      fault.lift();

      await untilNoWorkIsLeft();
      expect((await (await rig.product.signIn(customer)).wallet()).status).toBe('Active');
    }
  });
});
