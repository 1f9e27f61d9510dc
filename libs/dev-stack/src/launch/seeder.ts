import { pollUntil } from '../host/condition.poller';
import { type KeycloakAdmin, REALM } from '../keycloak/keycloak.admin';
import { type Answer, ApiClient, type Call, expectStatus } from './api.client';

const STAFF = { Admin: 'wf-admin', Officer: 'wf-officer', Support: 'wf-support' };
const CUSTOMERS = { customer1: 'One', customer2: 'Two' };
const OPENING_BALANCE = '1000';
const WARM_WITHIN_MS = 60_000;

/** Private addresses, so that seeding uses up nobody's rate limit. */
export interface SeedTarget {
  admin: KeycloakAdmin;
  keycloakUrl: string;
  urls: Record<'customer' | 'wallet' | 'transaction', string>;
  password: string;
  ca?: string;
}

export interface SeededLogin {
  email: string;
  note: string;
}

/** Makes the development logins, and funds the customers once. Repeatable. */
export async function seed(target: SeedTarget): Promise<SeededLogin[]> {
  const { admin, keycloakUrl, password } = target;
  const api = new ApiClient(target.ca);
  const staff = await Promise.all(
    Object.entries(STAFF).map(async ([lastName, role]) => {
      const email = `${lastName.toLowerCase()}@example.com`;
      await admin.ensureUser({ email, password, firstName: 'Example', lastName, roles: [role] });
      return { email, note: role };
    }),
  );
  const form = {
    grant_type: 'password',
    client_id: 'wallet-client',
    username: 'officer@example.com',
    password,
  };
  const tokenUrl = `${keycloakUrl}/realms/${REALM}/protocol/openid-connect/token`;
  const login = await api.call<{ access_token?: string }>(tokenUrl, { body: new URLSearchParams(form) });
  // Someone may have set up a second factor for the officer since the last start.
  const token = expectStatus("The officer's login", login, 200, 400).access_token;
  const customers = await Promise.all(
    Object.entries(CUSTOMERS).map(([name, lastName]) =>
      seedCustomer(api, target, token, `${name}@example.com`, lastName),
    ),
  );
  return [...customers, ...staff];
}

/** A Keycloak that has just started can be slower than the services wait for. Only for repeatable calls. */
async function untilSettled(api: ApiClient, url: string, call: Call): Promise<Answer<object>> {
  let answer!: Answer<object>;
  const isSettled = async (): Promise<boolean> => {
    answer = await api.call(url, call);
    return answer.status !== 503 && answer.status !== 202;
  };
  await pollUntil(isSettled, { timeoutMs: WARM_WITHIN_MS, intervalMs: 500 });
  return answer;
}

async function seedCustomer(
  api: ApiClient,
  { admin, urls, password }: SeedTarget,
  token: string | undefined,
  email: string,
  lastName: string,
): Promise<SeededLogin> {
  const person = { firstName: 'Customer', lastName, email, password };
  const registration = await untilSettled(api, `${urls.customer}/api/v1/customers`, { body: person });
  expectStatus(`Registering ${email}`, registration, 201, 409);
  // Dev__Password may have changed since.
  if (registration.status === 409) await admin.ensureUser({ ...person, roles: [] });

  const search = `${urls.customer}/api/v1/customers?email=${email}`;
  const { body: refusal } = await api.call<object>(search, { token });
  if (!token || refusal.code === 'insufficient_user_authentication')
    return { email, note: 'wf-customer, not looked up or funded: the officer needs a second factor' };

  const read = async <Item>(url: string): Promise<Item> => {
    const item = expectStatus(url, await api.call<{ items: Item[] }>(url, { token }), 200).items.at(-1);
    if (item) return item;
    throw new Error(
      `${email} has a login but no record: the database and the identity provider do not belong together.`,
    );
  };
  const { id, customerNumber } = await read<{ id: string; customerNumber: string }>(search);
  const { currency } = await read<{ currency: string }>(
    `${urls.wallet}/api/v1/admin/wallets?customerId=${id}`,
  );
  const body = {
    customerNumber,
    amount: OPENING_BALANCE,
    currency,
    reference: `opening balance of ${email}`,
  };
  const deposit = await untilSettled(api, `${urls.transaction}/api/v1/admin/transactions/deposits`, {
    token,
    body,
  });
  expectStatus(`Funding ${email}`, deposit, 201);
  return { email, note: `wf-customer, customer number ${customerNumber}` };
}
