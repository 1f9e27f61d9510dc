import { eventually, newPerson, sharedProduct } from '../harness';
import { consoleLogin } from '../harness/accounts';
import { REASON } from '../harness/back-office';
import { stack } from '../harness/stack';

const product = sharedProduct();

/** Keycloak's page at each link that an address has been mailed, once there are `count`. */
async function statusesOfLinks(email: string, count: number) {
  const paths = await eventually(() => {
    const mailed = stack.mail.messages.filter(({ to }) => to.includes(email));
    const found = mailed.flatMap(({ text }) => /\/realms\/\S+action-token\S+/.exec(text) ?? []);
    expect(found).toHaveLength(count);
    return found;
  });
  return Promise.all(paths.map(async (path) => (await product.anonymous.get(`~${path}`)).status));
}

describe("Keycloak's links", () => {
  it('reach a login that is no customer yet', async () => {
    const { email } = await consoleLogin(product, { emailVerified: false });

    await product.anonymous.post('/auth/verification-email', { email }).expect(202);

    expect(await statusesOfLinks(email, 1)).toEqual([200]);
  });

  it('stop working at the old address once the email has been changed', async () => {
    const customer = await product.customer();
    await product.anonymous.post('/auth/password-reset', { email: customer.email }).expect(202);
    expect(await statusesOfLinks(customer.email, 2)).toEqual([200, 200]);
    const { email } = newPerson();

    await product.admin.patch(`/admin/customers/${customer.id}`, { ...REASON, email }).expect(200);

    expect(await statusesOfLinks(customer.email, 2)).toEqual([400, 400]);
    expect(await statusesOfLinks(email, 1)).toEqual([200]);
  });
});

it("a staff member's email cannot be changed through their customer record", async () => {
  const { id } = await product.customer({ roles: ['wf-officer'] });

  const { body } = await product.admin
    .patch(`/admin/customers/${id}`, { ...REASON, email: newPerson().email })
    .expect(409);

  expect(body.detail).toContain('staff role');
});
