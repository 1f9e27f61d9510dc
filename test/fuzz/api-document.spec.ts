import { type MailCatcher, type Sandbox, startMailCatcher } from '@app/dev-stack';
import { newPerson, ownProduct, type Product, WITH_EVENTS } from '../harness';
import { backOffice, bodyOf } from '../harness/back-office';
import { MockServer } from '../harness/mock.server';
import { counted, runSetting, say } from '../harness/run.settings';
import { realBank } from './bank.values';
import { loginOf, realRates, realValues, realWebhooks } from './real.values';
import { fuzz, installSchemathesis, RUN_WITHIN_MS } from './schemathesis.runner';

const LEAST_REQUESTS = 10_000;
const MOST_RUNS_PER_ROLE = 8;
/** Of the requests to the operations that a role may use. */
const LEAST_SUCCESS_SHARE = 0.2;

/** The policies that each role passes. */
const ROLES = {
  anonymous: undefined,
  customer: ['Customer'],
  support: ['Support'],
  officer: ['Support', 'Officer'],
  admin: ['Support', 'Officer', 'Admin'],
};

const seed = runSetting('FUZZ_SEED', 1);
const examples = runSetting('FUZZ_EXAMPLES', 50, 1);

describe(`Schemathesis, with FUZZ_SEED=${seed},`, () => {
  let python: string;
  let sandbox: Sandbox;
  let product: Product;
  let mail: MailCatcher;
  let operations: { operationId: string; 'x-policies'?: string[] }[];
  const office = backOffice(() => product);
  const receiver = new MockServer();

  beforeAll(async () => {
    python = await installSchemathesis();
    mail = await startMailCatcher();
    ({ sandbox, product } = await ownProduct('monolith', {
      ...WITH_EVENTS,
      Transaction__QuotesPerMinute: '1000000',
      Mail__Url: mail.url,
      Mail__From: 'wallet@example.com',
    }));
    await receiver.start();
    const { paths } = await bodyOf(product.anonymous.get('~/docs-json'));
    operations = Object.values(paths).flatMap((item) => Object.values(item));
  }, RUN_WITHIN_MS);
  afterAll(() => sandbox?.stop().finally(() => Promise.all([receiver.stop(), mail?.stop()])));

  /** The fuzzer's requests, as the product logged them. */
  const requests = (prefix: string) =>
    product.logs().filter(({ requestId, route }) => route && requestId?.startsWith(prefix));

  async function staffLogin(role: string) {
    const person = newPerson();
    await product.keycloak.ensureUser({ ...person, roles: [`wf-${role}`] });
    return loginOf(person);
  }

  /** Answers with all that the role has sent so far. */
  async function fuzzAs(role: string, allowed: string[], seed: number, only: string[]) {
    const { payer, real } = await realValues(await product.signInStaff(), office);
    const login = role === 'anonymous' ? null : role === 'customer' ? loginOf(payer) : await staffLogin(role);
    const { gatewayUrl } = product.addresses;
    // Wrong passwords may lock the login among the real values, so refresh tokens come from another.
    const context = {
      role,
      login,
      spare: loginOf(payer),
      real,
      bank: await realBank(product),
      rates: await realRates(product),
      webhooks: await realWebhooks(product, receiver.url),
    };
    const result = await fuzz(python, {
      gatewayUrl,
      dir: sandbox.dir,
      seed,
      examples,
      allowed,
      only,
      context,
    });
    // The fuzzer's rules, fees and limits would stop the next run's transactions.
    await product.signInStaff();
    for (const { id } of await product.officer.all('/admin/fraud/rules', { isActive: true })) {
      await office.changeRule(id, { isActive: false }).expect(200);
    }

    for (const { type, currency } of (await bodyOf(product.admin.get('/admin/transactions/fees'))).items)
      await product.admin.send('delete', `/admin/transactions/fees/${type}/${currency}`).expect(204);
    for (const { kycStatus, currency } of (await bodyOf(product.admin.get('/admin/transactions/limits')))
      .items)
      await product.admin.send('delete', `/admin/transactions/limits/${kycStatus}/${currency}`).expect(204);
    for (const { id } of await product.admin.all('/admin/webhooks'))
      await product.admin.send('delete', `/admin/webhooks/${id}`).expect(204);

    const prefix = `fuzz.${role}.`;
    const sent = requests(prefix).map((line) => ({ ...line, id: line.requestId.slice(prefix.length) }));
    say(`${role}, ${sent.length} requests: ${counted(sent.map(({ status }) => `× ${status}`))}`);
    if (!result.passed) throw new Error(result.output);
    return sent;
  }

  it.each(Object.entries(ROLES))(
    'finds no 500 and no answer outside the document as %s',
    async (role, passes) => {
      const allowed = operations
        .filter(({ 'x-policies': needs }) => !needs || (passes && needs.every((one) => passes.includes(one))))
        .map(({ operationId }) => operationId);

      // Getting through to an operation's business code is a matter of chance, so those missed are fuzzed again.
      let sent = [];
      const isReached = (operation: string) =>
        sent.some(({ id, status }) => id === operation && status < 300);
      for (let run = 0; run < MOST_RUNS_PER_ROLE && !allowed.every(isReached); run += 1) {
        const missed = run === 0 ? [] : allowed.filter((operation) => !isReached(operation));
        if (run > 0) say(`${role} has not reached ${missed.join(', ')}`);
        sent = await fuzzAs(role, allowed, seed + run, missed);
      }

      expect(sent.filter(({ status }) => status >= 500)).toEqual([]);
      const usable = sent.filter(({ id }) => allowed.includes(id));
      const succeeded = usable.filter(({ status }) => status < 300);
      expect(succeeded.length / usable.length).toBeGreaterThan(LEAST_SUCCESS_SHARE);
      expect(new Set(succeeded.map(({ id }) => id))).toEqual(new Set(allowed));
      expect(sent.filter(({ id, status }) => !allowed.includes(id) && status < 300)).toEqual([]);
    },
    (MOST_RUNS_PER_ROLE + 1) * RUN_WITHIN_MS,
  );

  it(`has sent at least ${LEAST_REQUESTS} requests in all`, () => {
    expect(requests('fuzz.').length).toBeGreaterThanOrEqual(LEAST_REQUESTS);
  });
});
