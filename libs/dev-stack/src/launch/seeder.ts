import { pollUntil } from '../host/condition.poller';
import { type KeycloakAdmin, REALM } from '../keycloak/keycloak.admin';
import { type Answer, ApiClient, type Call, expectStatus } from './api.client';

export const ADAPTER_CLIENT = 'payments-client';
/** The demo has an officer of its own, so that it uses up none of the others' limits for a second approval. */
const STAFF = { Admin: 'wf-admin', Officer: 'wf-officer', Support: 'wf-support', Demo: 'wf-officer' };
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
  const { admin, password } = target;
  const api = new ApiClient(target.ca);
  const staff = await Promise.all(
    Object.entries(STAFF).map(async ([lastName, role]) => {
      const email = `${lastName.toLowerCase()}@example.com`;
      await admin.ensureUser({ email, password, firstName: 'Example', lastName, roles: [role] });
      return { email, note: lastName === 'Demo' ? `${role}, which "npm run demo" uses` : role };
    }),
  );
  const asAdapter = {
    grant_type: 'client_credentials',
    client_id: ADAPTER_CLIENT,
    client_secret: await admin.clientSecret(ADAPTER_CLIENT),
  };
  const tokens = {
    admin: await signIn(api, target, 'admin@example.com'),
    adapter: expectStatus("The adapter's login", await askForToken(api, target, asAdapter), 200).access_token,
  };
  const customers = await Promise.all(
    Object.entries(CUSTOMERS).map(([name, lastName]) =>
      seedCustomer(api, target, tokens, `${name}@example.com`, lastName),
    ),
  );
  return [...customers, ...staff];
}

function askForToken(
  api: ApiClient,
  { keycloakUrl }: SeedTarget,
  form: Record<string, string>,
): Promise<Answer<{ access_token?: string }>> {
  const url = `${keycloakUrl}/realms/${REALM}/protocol/openid-connect/token`;
  return api.call(url, { body: new URLSearchParams(form) });
}

/** Answers with no token if the login is refused: someone may have set up a second factor since the last start. */
async function signIn(api: ApiClient, target: SeedTarget, username: string): Promise<string | undefined> {
  const form = { grant_type: 'password', client_id: 'wallet-client', username, password: target.password };
  return expectStatus(`The login of ${username}`, await askForToken(api, target, form), 200, 400)
    .access_token;
}

/** Only a verified email gets notices. The customer module learns of it when the customer reads their record. */
async function verifyEmail(api: ApiClient, target: SeedTarget, email: string): Promise<void> {
  const token = (await target.admin.verifyEmail(email)) && (await signIn(api, target, email));
  if (token) await untilSettled(api, `${target.urls.customer}/api/v1/customers/me`, { token });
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
  target: SeedTarget,
  { admin: token, adapter }: Record<'admin' | 'adapter', string | undefined>,
  email: string,
  lastName: string,
): Promise<SeededLogin> {
  const { admin, urls, password } = target;
  const person = { firstName: 'Customer', lastName, email, password };
  const registration = await untilSettled(api, `${urls.customer}/api/v1/customers`, { body: person });
  expectStatus(`Registering ${email}`, registration, 201, 409);
  // Dev__Password may have changed since.
  if (registration.status === 409) await admin.ensureUser({ ...person, roles: [] });
  await verifyEmail(api, target, email);

  const search = `${urls.customer}/api/v1/customers?email=${email}`;
  if (!token || (await api.call<object>(search, { token })).body.code === 'insufficient_user_authentication')
    return { email, note: 'wf-customer, not looked up or funded: the admin needs a second factor' };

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
  // As the bank's report, which needs no second approval.
  const transactions = `${urls.transaction}/api/v1/admin/transactions`;
  const report = (): Promise<Answer<object>> =>
    untilSettled(api, `${urls.transaction}/api/v1/internal/transactions/deposits`, { token: adapter, body });
  let deposit = await report();
  // In a data folder of format 2, an officer's deposit may be waiting under its reference.
  if (deposit.body.code === 'reference_pending') {
    const waiting = await read<{ id: string }>(
      `${transactions}?reference=${encodeURIComponent(body.reference)}`,
    );
    await untilSettled(api, `${transactions}/${waiting.id}/approve`, {
      token,
      body: { reason: 'Opening balance' },
    });
    deposit = await report();
  }
  const refusal = deposit.status === 201 ? '' : `, not funded: ${deposit.body.detail ?? deposit.status}`;
  return { email, note: `wf-customer, customer number ${customerNumber}${refusal}` };
}
