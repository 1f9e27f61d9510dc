import { randomUUID } from 'node:crypto';
import request from 'supertest';
import { Client, eventually, sharedProduct } from '../harness';
import { registeredRoutes } from '../harness/route.list';

const SERVICES = [
  'customer-client',
  'transaction-client',
  'fraud-client',
  'payments-client',
  'events-client',
  'bank-client',
  'kyc-client',
];
const CUSTOMER = ['customer', 'customer+support'];
const ADMIN = ['admin'];
const OFFICER = [...ADMIN, 'officer'];
const SUPPORT = [...OFFICER, 'support', 'customer+support'];
const SIGNED_IN = [...new Set([...CUSTOMER, ...SUPPORT, 'no role', ...SERVICES])];
const ANYONE = ['nobody', ...SIGNED_IN];

/** Who may call each route of the public port. A GET stands for its HEAD too. */
const PUBLIC = {
  'POST /api/v1/auth/login': ANYONE,
  'POST /api/v1/auth/logout': SIGNED_IN,
  'POST /api/v:version(^\\d+)/auth/login': ANYONE,
  'POST /api/v:version(^\\d+)/auth/logout': SIGNED_IN,

  'POST /api/v1/customers': ANYONE,
  'GET /api/v1/customers': SUPPORT,
  'POST /api/v1/auth/password-reset': ANYONE,
  'POST /api/v1/auth/verification-email': ANYONE,
  'GET /api/v1/customers/me': CUSTOMER,
  'POST /api/v1/customers/me': CUSTOMER,
  'PATCH /api/v1/customers/me': CUSTOMER,
  'GET /api/v1/customers/me/export': CUSTOMER,
  'GET /api/v1/customers/me/second-factors': CUSTOMER,
  'POST /api/v1/customers/me/verification-email': CUSTOMER,
  'POST /api/v1/customers/me/close': CUSTOMER,
  'GET /api/v1/customers/options': CUSTOMER,
  'POST /api/v1/customers/me/lock': CUSTOMER,
  'POST /api/v1/customers/me/sign-out': CUSTOMER,
  'POST /api/v1/admin/customers/:id/sign-out': OFFICER,
  'GET /api/v1/admin/customers/:id/password': SUPPORT,
  'GET /api/v1/customers/:id': SIGNED_IN,
  'PUT /api/v1/customers/:id/kyc': OFFICER,
  'GET /api/v1/admin/customers': ADMIN,
  'PATCH /api/v1/admin/customers/:id': OFFICER,
  'POST /api/v1/admin/customers/:id/close': ADMIN,
  'POST /api/v1/admin/customers/:id/reopen': ADMIN,
  'POST /api/v1/admin/customers/:id/erase': ADMIN,
  'GET /api/v1/admin/customers/:id/history': SUPPORT,
  'GET /api/v1/admin/customers/audit': ADMIN,
  'GET /api/v1/admin/customers/audit/caller': SUPPORT,

  'GET /api/v1/wallets': CUSTOMER,
  'POST /api/v1/wallets': CUSTOMER,
  'GET /api/v1/wallets/currencies': CUSTOMER,
  'GET /api/v1/wallets/:id': CUSTOMER,
  'GET /api/v1/wallets/:id/entries': CUSTOMER,
  'GET /api/v1/wallets/:id/statement': CUSTOMER,
  'GET /api/v1/admin/wallets': SUPPORT,
  'POST /api/v1/admin/wallets': OFFICER,
  'GET /api/v1/admin/wallets/:id': SUPPORT,
  'GET /api/v1/admin/wallets/:id/entries': SUPPORT,
  'GET /api/v1/admin/wallets/:id/statement': SUPPORT,
  'POST /api/v1/admin/wallets/:id/freeze': OFFICER,
  'POST /api/v1/admin/wallets/:id/unfreeze': OFFICER,
  'POST /api/v1/admin/wallets/:id/close': OFFICER,
  'POST /api/v1/admin/wallets/:id/reopen': OFFICER,
  'GET /api/v1/admin/wallets/restrictions': SUPPORT,
  'GET /api/v1/admin/wallets/restrictions/:id': SUPPORT,
  'POST /api/v1/admin/wallets/restrictions': OFFICER,
  'POST /api/v1/admin/wallets/restrictions/:id/lift': OFFICER,
  'GET /api/v1/admin/wallets/legs': SUPPORT,
  'GET /api/v1/admin/wallets/seals': SUPPORT,
  'GET /api/v1/admin/wallets/accounts': SUPPORT,
  'GET /api/v1/admin/wallets/accounts/:name/entries': SUPPORT,
  'GET /api/v1/admin/wallets/accounts/:name/statement': SUPPORT,
  'GET /api/v1/admin/wallets/balances': SUPPORT,
  'GET /api/v1/admin/wallets/journal': SUPPORT,
  'GET /api/v1/admin/wallets/reconciliation': OFFICER,
  'POST /api/v1/admin/wallets/reconciliations': OFFICER,
  'GET /api/v1/admin/wallets/reconciliations': OFFICER,
  'GET /api/v1/admin/wallets/reconciliations/:id': OFFICER,
  'GET /api/v1/admin/wallets/audit': ADMIN,
  'GET /api/v1/admin/wallets/audit/caller': SUPPORT,

  'POST /api/v1/transactions': CUSTOMER,
  'GET /api/v1/transactions': CUSTOMER,
  'GET /api/v1/transactions/options': CUSTOMER,
  'GET /api/v1/transactions/:id': CUSTOMER,
  'POST /api/v1/transactions/:id/cancel': CUSTOMER,
  'POST /api/v1/transactions/:id/report': CUSTOMER,
  'GET /api/v1/transactions/:id/report': CUSTOMER,
  'GET /api/v1/admin/transactions/reports': SUPPORT,
  'GET /api/v1/admin/transactions/reports/:id': SUPPORT,
  'POST /api/v1/admin/transactions/reports/:id/resolve': OFFICER,
  'POST /api/v1/transactions/quote': CUSTOMER,
  'POST /api/v1/transactions/withdrawals': CUSTOMER,
  'POST /api/v1/payment-requests': CUSTOMER,
  'GET /api/v1/payment-requests': CUSTOMER,
  'GET /api/v1/payment-requests/:id': CUSTOMER,
  'POST /api/v1/payment-requests/:id/pay': CUSTOMER,
  'POST /api/v1/payment-requests/:id/decline': CUSTOMER,
  'POST /api/v1/payment-requests/:id/cancel': CUSTOMER,
  'GET /api/v1/admin/transactions': SUPPORT,
  'GET /api/v1/admin/transactions/export': SUPPORT,
  'GET /api/v1/admin/transactions/summary': SUPPORT,
  'GET /api/v1/admin/transactions/:id': SUPPORT,
  'GET /api/v1/admin/transactions/:id/conflicts': SUPPORT,
  'POST /api/v1/admin/transactions/deposits': OFFICER,
  'POST /api/v1/admin/transactions/withdrawals': OFFICER,
  'POST /api/v1/admin/transactions/:id/approve': OFFICER,
  'POST /api/v1/admin/transactions/:id/reject': OFFICER,
  'POST /api/v1/admin/transactions/:id/reverse': OFFICER,
  'POST /api/v1/admin/transactions/adjustments': OFFICER,
  'POST /api/v1/admin/transactions/:id/assign': OFFICER,
  'POST /api/v1/admin/transactions/:id/cancel': OFFICER,
  'POST /api/v1/admin/transactions/:id/claim': OFFICER,
  'POST /api/v1/admin/transactions/:id/settle': OFFICER,
  'POST /api/v1/admin/transactions/:id/fail': OFFICER,
  'GET /api/v1/transactions/exchanges/currencies': CUSTOMER,
  'POST /api/v1/transactions/exchanges/quote': CUSTOMER,
  'POST /api/v1/transactions/exchanges': CUSTOMER,
  'GET /api/v1/admin/transactions/rates': SUPPORT,
  'PUT /api/v1/admin/transactions/rates/:currency': ADMIN,
  'DELETE /api/v1/admin/transactions/rates/:currency': ADMIN,
  'POST /api/v1/admin/transactions/rates/:currency/approve': OFFICER,
  'POST /api/v1/admin/transactions/rates/:currency/reject': OFFICER,
  'GET /api/v1/transactions/limits': CUSTOMER,
  'GET /api/v1/admin/transactions/limits': SUPPORT,
  'PUT /api/v1/admin/transactions/limits/:kycStatus/:currency': ADMIN,
  'DELETE /api/v1/admin/transactions/limits/:kycStatus/:currency': ADMIN,
  'GET /api/v1/admin/transactions/fees': SUPPORT,
  'PUT /api/v1/admin/transactions/fees/:type/:currency': ADMIN,
  'DELETE /api/v1/admin/transactions/fees/:type/:currency': ADMIN,
  'GET /api/v1/admin/transactions/audit': ADMIN,
  'GET /api/v1/admin/transactions/audit/caller': SUPPORT,

  'POST /api/v1/frauds/checks': SUPPORT,
  'GET /api/v1/admin/fraud/rules': SUPPORT,
  'GET /api/v1/admin/fraud/rules/:id': SUPPORT,
  'POST /api/v1/admin/fraud/rules': OFFICER,
  'POST /api/v1/admin/fraud/rules/previews': OFFICER,
  'GET /api/v1/admin/fraud/kinds': SUPPORT,
  'PATCH /api/v1/admin/fraud/rules/:id': OFFICER,
  'GET /api/v1/admin/fraud/audit': ADMIN,
  'GET /api/v1/admin/fraud/audit/caller': SUPPORT,

  'GET /api/v1/events': CUSTOMER,
  'GET /api/v1/admin/events': SUPPORT,
  'GET /api/v1/admin/webhooks': ADMIN,
  'POST /api/v1/admin/webhooks': ADMIN,
  'GET /api/v1/admin/webhooks/:id': ADMIN,
  'PATCH /api/v1/admin/webhooks/:id': ADMIN,
  'DELETE /api/v1/admin/webhooks/:id': ADMIN,
  'POST /api/v1/admin/webhooks/:id/rotate-secret': ADMIN,
  'POST /api/v1/admin/webhooks/:id/test': ADMIN,
  'POST /api/v1/admin/webhooks/:id/replay': ADMIN,
  'GET /api/v1/admin/webhooks/:id/deliveries': ADMIN,
  'POST /api/v1/admin/webhooks/:id/deliveries/:deliveryId/retry': ADMIN,
  'GET /api/v1/admin/webhooks/audit': ADMIN,
  'GET /api/v1/admin/webhooks/audit/caller': SUPPORT,

  'GET /api/v1/bank/currencies': CUSTOMER,
  'GET /api/v1/bank/top-up': CUSTOMER,
  'GET /api/v1/admin/bank/accounts': SUPPORT,
  'POST /api/v1/admin/bank/accounts': ADMIN,
  'GET /api/v1/admin/bank/accounts/:id': SUPPORT,
  'PATCH /api/v1/admin/bank/accounts/:id': ADMIN,
  'POST /api/v1/admin/bank/accounts/:id/approve': OFFICER,
  'POST /api/v1/admin/bank/accounts/:id/reject': OFFICER,
  'POST /api/v1/admin/bank/accounts/:id/statements': OFFICER,
  'GET /api/v1/admin/bank/statements': SUPPORT,
  'GET /api/v1/admin/bank/statements/:id': SUPPORT,
  'GET /api/v1/admin/bank/statements/:id/file': OFFICER,
  'POST /api/v1/admin/bank/statements/:id/void': OFFICER,
  'POST /api/v1/admin/bank/statements/:id/approve': OFFICER,
  'POST /api/v1/admin/bank/statements/:id/reject': OFFICER,
  'GET /api/v1/admin/bank/lines': SUPPORT,
  'GET /api/v1/admin/bank/lines/:id': SUPPORT,
  'POST /api/v1/admin/bank/lines/:id/match': OFFICER,
  'POST /api/v1/admin/bank/lines/:id/unmatch': OFFICER,
  'POST /api/v1/admin/bank/lines/:id/book': OFFICER,
  'GET /api/v1/admin/bank/candidates': SUPPORT,
  'GET /api/v1/admin/bank/payout-files': SUPPORT,
  'POST /api/v1/admin/bank/payout-files': OFFICER,
  'GET /api/v1/admin/bank/payout-files/:id': SUPPORT,
  'GET /api/v1/admin/bank/payout-files/:id/file': OFFICER,
  'GET /api/v1/admin/bank/report': SUPPORT,
  'GET /api/v1/admin/bank/report/export': SUPPORT,
  'GET /api/v1/admin/bank/reports': SUPPORT,
  'POST /api/v1/admin/bank/reports': OFFICER,
  'GET /api/v1/admin/bank/reports/:id': SUPPORT,
  'GET /api/v1/admin/bank/audit': ADMIN,
  'GET /api/v1/admin/bank/audit/caller': SUPPORT,

  'GET /': ANYONE,
  'GET /docs': ANYONE,
  'GET /docs/': ANYONE,
  'GET /docs/*': ANYONE,
  'GET /docs/index.html': ANYONE,
  'GET /docs/LICENSE': ANYONE,
  'GET /docs/swagger-ui-init.js': ANYONE,
  'GET /docs/docs/swagger-ui-init.js': ANYONE,
  'GET /docs-json': ANYONE,
  'GET /health/live': ANYONE,
  'GET /health/ready': ANYONE,
  'GET /health/:service': ANYONE,
  'ALL /*': ANYONE,
};

/** The same for the routes that only private listeners serve. */
const PRIVATE = {
  'GET /api/v1/internal/customers/by-identity/:identityId': SERVICES,
  'POST /api/v1/internal/customers/lookups': [
    'transaction-client',
    'fraud-client',
    'events-client',
    'bank-client',
  ],
  'POST /api/v1/internal/wallets/owners': ['customer-client'],
  'POST /api/v1/internal/wallets/owners/:id/discard': ['customer-client'],
  'POST /api/v1/internal/wallets/owners/:id/close': ['customer-client'],
  'POST /api/v1/internal/wallets/owners/:id/leave': ['customer-client'],
  'POST /api/v1/internal/wallets/owners/:id/restrict': ['customer-client'],
  'POST /api/v1/internal/wallets/owners/:id/reopen': ['customer-client'],
  'POST /api/v1/internal/wallets/owners/standings': ['customer-client', 'transaction-client'],
  'POST /api/v1/internal/wallets/owners/lists': ['customer-client'],
  'POST /api/v1/internal/transactions/owners/leave': ['customer-client'],
  'POST /api/v1/internal/transactions/owners/end-requests': ['customer-client'],
  'POST /api/v1/internal/transactions/owners/suspense': ['customer-client'],
  'POST /api/v1/internal/transactions/owners/lists': ['customer-client'],
  'POST /api/v1/internal/wallets/audit/forget-name': ['customer-client'],
  'POST /api/v1/internal/transactions/audit/forget-name': ['customer-client'],
  'POST /api/v1/internal/frauds/audit/forget-name': ['customer-client'],
  'POST /api/v1/internal/events/audit/forget-name': ['customer-client'],
  'POST /api/v1/internal/bank/audit/forget-name': ['customer-client'],

  'POST /api/v1/internal/wallets/postings': ['transaction-client'],

  'POST /api/v1/internal/frauds/checks': ['transaction-client'],
  'POST /api/v1/internal/frauds/failures': ['transaction-client'],
  'POST /api/v1/internal/frauds/single-checks': ['transaction-client'],
  'POST /api/v1/internal/transactions/deposits': ['payments-client'],
  'POST /api/v1/internal/transactions/withdrawals': ['payments-client'],
  'GET /api/v1/internal/transactions/:id': ['payments-client'],
  'GET /api/v1/internal/transactions': ['payments-client'],
  'POST /api/v1/internal/transactions/:id/claim': ['payments-client'],
  'POST /api/v1/internal/transactions/:id/settle': ['payments-client'],
  'POST /api/v1/internal/transactions/:id/fail': ['payments-client'],
  'POST /api/v1/internal/transactions/:id/reverse': ['payments-client'],
  'GET /api/v1/internal/transactions/rates': ['payments-client'],
  'PUT /api/v1/internal/transactions/rates/:currency': ['payments-client'],
  'DELETE /api/v1/internal/transactions/rates/:currency': ['payments-client'],
  'POST /api/v1/internal/wallets/currencies': ['transaction-client'],
  'GET /api/v1/internal/events': ['payments-client'],
  'POST /api/v1/internal/events/pages': ['customer-client'],
  'POST /api/v1/internal/customers/outbox/take': ['events-client'],
  'POST /api/v1/internal/customers/outbox/drop': ['events-client'],
  'POST /api/v1/internal/transactions/outbox/take': ['events-client'],
  'POST /api/v1/internal/transactions/outbox/drop': ['events-client'],
  'POST /api/v1/internal/wallets/outbox/take': ['events-client'],
  'POST /api/v1/internal/wallets/outbox/drop': ['events-client'],
  'POST /api/v1/internal/customers/full-names': ['bank-client', 'fraud-client'],
  'GET /api/v1/internal/customers/:id': ['kyc-client'],
  'PUT /api/v1/internal/customers/:id/kyc': ['kyc-client'],
  // Only for plugins' modules, whose rows are in `plugin-modules.spec.ts`.
  'GET /api/v1/internal/events/all': [],
  'POST /api/v1/internal/wallets/now': ['bank-client'],
  'POST /api/v1/internal/wallets/books': ['bank-client'],
  'POST /api/v1/internal/transactions/banking/news': ['bank-client'],
  'POST /api/v1/internal/transactions/banking/forget': ['bank-client'],
  'POST /api/v1/internal/transactions/banking/orders': ['bank-client'],
  'POST /api/v1/internal/transactions/banking/second-approval': ['bank-client'],
  'POST /api/v1/internal/transactions/banking/allowances': ['bank-client'],
  'POST /api/v1/internal/transactions/banking/claims': ['bank-client'],
  'POST /api/v1/internal/transactions/banking/hand-overs': ['bank-client'],
  'POST /api/v1/internal/transactions/banking/suspense-debits': ['bank-client'],
  'POST /api/v1/internal/bank/accounts/:id/statements': ['payments-client'],
  'GET /metrics': ANYONE,
  'GET /openapi.json': ANYONE,
  'POST /backchannel-logout': ANYONE,
};

const TABLE = Object.entries({ ...PUBLIC, ...PRIVATE }).flatMap(([route, allowed]) =>
  [...new Set([route, route.replace(/^GET/, 'HEAD')])].map((each) => [each, allowed] as const),
);

const SAMPLES = {
  'ALL /*': 'GET /realms/wallet-realm/.well-known/openid-configuration',
  '/docs/*': '/docs/swagger-ui.css',
  ':version(^\\d+)': '2',
  ':service': 'wallet',
  ':name': 'Fees',
  ':type/:currency': 'Transfer/CHF',
  ':kycStatus/:currency': 'Enterprise/CHF',
  ':currency': 'CHF',
  ':identityId': randomUUID(),
  ':deliveryId': randomUUID(),
  ':id': randomUUID(),
};

/** A request to the route that changes nothing: its ids belong to nothing, and it has no body. */
function sampleOf(route: string) {
  const filled = Object.entries(SAMPLES).reduce(
    (text, [pattern, value]) => text.replace(pattern, value),
    route,
  );
  const [method, path] = filled.split(' ');
  return { method: method.toLowerCase(), path };
}

const product = sharedProduct();
let callers: Record<string, Client>;

beforeAll(async () => {
  const { anonymous: nobody, admin, officer, support } = product;
  callers = {
    nobody,
    admin,
    officer,
    support,
    // Their money keeps the request to close their account from doing so.
    customer: await product.customer({ funds: '1' }),
    'customer+support': await product.customer({ funds: '1', roles: ['wf-support'] }),
    'no role': await product.userWith([]),
  };
  for (const name of SERVICES) callers[name] = await product.service(name);
});

/** These end their caller's sessions, so each gets customers of its own. */
async function callersFor(route: string) {
  if (!/me\/(?:lock|sign-out)$/.test(route)) return callers;
  return {
    ...callers,
    customer: await product.customer(),
    'customer+support': await product.customer({ roles: ['wf-support'] }),
  };
}

function call(caller: Client, route: string) {
  const { method, path } = sampleOf(route);
  if (path.includes('/internal/')) return caller.send(method, path.replace('/api/v1', ''));
  const { addresses, token } = caller;
  const gatewayUrl =
    route.replace(/^HEAD/, 'GET') in PRIVATE ? addresses.privateUrls.gateway : addresses.gatewayUrl;
  return new Client({ ...addresses, gatewayUrl }, token).send(method, `~${path}`);
}

function verdictOf({ status, body, headers, request: { url } }: request.Response) {
  // Swagger's module registers this route only to answer it with 404.
  if (url.endsWith('/docs/LICENSE')) return status === 404 ? 'let in' : `broken (${status})`;
  if (status === 401) return headers['www-authenticate'] === 'Bearer' ? 'asked to sign in' : 'no challenge';
  if (status === 403) return 'forbidden';
  return status >= 500 || body.detail === 'There is no such route.' ? `broken (${status})` : 'let in';
}

describe('the access table', () => {
  it('lists exactly the routes that the processes register', async () => {
    const listed = TABLE.map(([route]) => route).sort();

    await eventually(() => expect(registeredRoutes(product)).toEqual(listed), 5_000);
  });

  it.each(TABLE)('holds for %s', async (route, allowed) => {
    const all = await callersFor(route);
    const verdicts = await Promise.all(
      ANYONE.map(async (name) => [name, verdictOf(await call(all[name], route))]),
    );

    const refusal = (name: string) => (name === 'nobody' ? 'asked to sign in' : 'forbidden');
    expect(verdicts).toEqual(ANYONE.map((name) => [name, allowed.includes(name) ? 'let in' : refusal(name)]));
  });

  it('refuses a customer on internal routes although their token names an allowed client', async () => {
    const claims = JSON.parse(Buffer.from(callers.customer.token.split('.')[1], 'base64url').toString());
    const path = `/internal/customers/by-identity/${claims.sub}`;

    expect(claims.azp).toBe('wallet-client');
    await callers.customer.get(path).expect(403);
    await callers['fraud-client'].get(path).expect(200);
  });

  it.each(Object.entries(PRIVATE))(
    'keeps %s off the public port, even for its own callers',
    async (route, allowed) => {
      const { method, path } = sampleOf(route);

      const { body } = await callers[allowed[0] ?? 'admin'].send(method, `~${path}`).expect(404);

      expect(body.detail).toBe('There is no such route.');
    },
  );

  it("is enforced by the services themselves, which take no header's word for who is calling", async () => {
    const { wallet } = product.addresses.privateUrls;
    const claims = { 'x-user-id': randomUUID(), 'x-user-roles': 'wf-admin', 'x-forwarded-user': 'admin' };
    const list = () => request(wallet).get('/api/v1/admin/wallets').set(claims);

    await list().expect(401);
    await list().auth(callers.customer.token, { type: 'bearer' }).expect(403);
    await list().auth(callers.support.token, { type: 'bearer' }).expect(200);
  });
});
