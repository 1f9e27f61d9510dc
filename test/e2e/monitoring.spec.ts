import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import request from 'supertest';
import { packageRoot } from '@app/dev-stack';
import { Client, type Customer, eventually, newPerson, sharedProduct, times } from '../harness';
import { receivers } from '../harness/events';
import { RATES, rateTerms, setRate } from '../harness/exchange.desk';
import { privateListeners, readMetrics, total } from '../harness/metrics.reader';
import { spareBankAccount } from '../harness/spare.account';

const REFUSALS = 'wallet_access_refusals_total';
const ADDRESS = '203.0.113.77';

const product = sharedProduct();
let sender: Customer, receiver: Customer;
beforeAll(async () => {
  [sender, receiver] = await Promise.all([product.customer({ funds: '100' }), product.customer()]);
});

/** The log, once every process has written what it did up to now. */
async function settledLogs() {
  const listeners = privateListeners(product);
  const marker = randomUUID();
  for (const url of listeners) await request(url).get('/health/live').set('x-request-id', marker);
  return eventually(() => {
    const lines = product.logs();
    expect(lines.filter(({ requestId }) => requestId === marker)).toHaveLength(listeners.length);
    return lines;
  });
}

/** Sends a request, and tells what was logged for it and by how much any metric rose. */
async function observe(test: request.Test) {
  const before = await readMetrics(product);
  const { status, headers } = await test.set('x-forwarded-for', ADDRESS);
  const lines = (await settledLogs()).filter(({ requestId }) => requestId === headers['x-request-id']);
  const after = await readMetrics(product);
  const rise = (name: string, labels = {}) => total(after, name, labels) - total(before, name, labels);
  return { status, lines, rise };
}

describe('a refusal', () => {
  const wrongLogin = {
    grant_type: 'password',
    client_id: 'wallet-client',
    username: 'nobody@example.com',
    password: 'wrong',
  };
  const tokenPath = '~/realms/wallet-realm/protocol/openid-connect/token';
  const subjectOf = ({ token }: Client) =>
    JSON.parse(Buffer.from(token.split('.')[1], 'base64url').toString()).sub;

  async function expectRecorded(
    test: request.Test,
    line: { status: number; reason: string; route: string; caller?: string },
  ) {
    const { status, lines, rise } = await observe(test);

    expect(status).toBe(line.status);
    expect(lines.filter(({ level, reason }) => reason ?? level === 'warn')).toMatchObject([
      { level: 'warn', address: ADDRESS, caller: 'anonymous', ...line },
    ]);
    expect([rise(REFUSALS), rise(REFUSALS, { status: String(status), reason: line.reason })]).toEqual([1, 1]);
  }

  it('of a request with no token is one log line and one count', () =>
    expectRecorded(product.anonymous.get(`/wallets/${randomUUID()}`), {
      status: 401,
      reason: 'missing_token',
      route: '/api/v1/wallets/:id',
    }));

  it('of a bad token, by the gateway itself, is one log line and one count', () =>
    expectRecorded(new Client(product.addresses, 'junk').post('/auth/logout'), {
      status: 401,
      reason: 'malformed_token',
      route: '/api/v1/auth/logout',
    }));

  it('of a wrong role is one log line that names the caller, and one count', () =>
    expectRecorded(sender.get('/admin/customers'), {
      status: 403,
      reason: 'missing_role',
      route: '/api/v1/admin/customers',
      caller: subjectOf(sender),
    }));

  it('of a wrong service is one log line that names it, and one count', async () =>
    expectRecorded((await product.service('fraud-client')).post('/internal/wallets/postings'), {
      status: 403,
      reason: 'client_not_allowed',
      route: '/api/v1/internal/wallets/postings',
      caller: 'fraud-client',
    }));

  it('of a login, by either path, is one log line and one count', async () => {
    const line = { status: 400, reason: 'failed_login' };

    await expectRecorded(product.anonymous.post('/auth/login', wrongLogin), {
      ...line,
      route: '/api/v1/auth/login',
    });
    await expectRecorded(product.anonymous.post(tokenPath, wrongLogin).type('form'), {
      ...line,
      route: '/realms/wallet-realm/**',
    });
  });

  it('is not recorded for a right password, an answer or a 404', async () => {
    for (const send of [
      () => product.anonymous.post('/auth/login', { username: sender.email, password: sender.password }),
      () => sender.get('/wallets'),
      () => sender.get(`/wallets/${randomUUID()}`),
    ]) {
      const { lines, rise } = await observe(send());
      expect(new Set(lines.map(({ level }) => level))).toEqual(new Set(['info']));
      expect(rise(REFUSALS)).toBe(0);
    }
  });
});

describe('a request id', () => {
  it('is in the log of every process that a transfer touches, also when transfers share their calls', async () => {
    const newcomers = await times(3, () => product.customer({ funds: '5' }));

    const answers = await times(3, (index) => newcomers[index].pay(receiver, 1).expect(201));

    const lines = await settledLogs();
    const { gateway, customer, wallet, transaction, fraud } = product.addresses.privateUrls;
    const touched = new Set([gateway, customer, wallet, transaction, fraud]);
    for (const { headers } of answers) {
      const own = lines.filter((line) =>
        [line.requestId, ...(line.sharedRequestIds ?? [])].includes(headers['x-request-id']),
      );
      expect(new Set(own.map(({ pid }) => pid)).size).toBe(touched.size);
    }
  });

  it("is the client's own if that is plain, and otherwise a new one", async () => {
    const idFor = async (given: string) =>
      (await sender.get('/wallets').set('x-request-id', given)).headers['x-request-id'];

    expect(await idFor('order-42.a_b')).toBe('order-42.a_b');
    for (const given of ['a"},{"level":"error', '<script>', 'a b', 'a'.repeat(65)]) {
      expect(await idFor(given)).toMatch(/^[\da-f-]{36}$/);
    }
  });
});

describe('what users type', () => {
  it('reaches no log line, metric label or header, and neither do passwords and tokens', async () => {
    const mark = `typed${randomUUID().slice(0, 8)}`;
    const typed = `${mark}\r\nx-injected: 1\n{"level":"error"}\u001b[31m%s`;
    const { anonymous } = product;

    const answers = await Promise.all([
      anonymous.post('/auth/login', { username: typed, password: typed }),
      anonymous.post('/auth/login', { username: mark, password: typed }),
      anonymous.post('/auth/register', newPerson({ firstName: typed, [typed]: 1 })),
      anonymous.get(`~/${mark}`).set('x-forwarded-for', mark),
      anonymous.get(`~/health/${mark}`),
      new Client(product.addresses, mark).get('/wallets'),
      sender.get(`/wallets/${mark}`).query({ cursor: typed }),
      sender.get(`/wallets/${encodeURIComponent(typed)}`),
      sender.pay(receiver, 1, { description: typed }).set('idempotency-key', mark),
    ]);

    expect(answers.filter(({ status }) => status >= 500)).toEqual([]);
    const shown = JSON.stringify([
      await settledLogs(),
      await readMetrics(product),
      answers.map(({ headers }) => headers),
    ]);
    const secrets = [mark, 'x-injected', sender.password, sender.token, sender.refreshToken];
    expect(secrets.filter((secret) => shown.includes(secret))).toEqual([]);
  });
});

describe('metrics', () => {
  const webhookReceiver = receivers(() => product.admin);

  it('count requests by route and status, and transfers by outcome', async () => {
    const requests = 'wallet_http_request_duration_seconds_count';
    const route = { method: 'POST', route: '/api/v1/transactions' };
    const transfers = 'wallet_transactions_total';

    const paid = await observe(sender.pay(receiver, 1));
    const refused = await observe(sender.pay(receiver, 1_000));

    expect(paid.rise(requests, { ...route, status: '201' })).toBe(1);
    expect(paid.rise(transfers, { type: 'Transfer', status: 'Completed' })).toBe(1);
    expect(refused.rise(requests, { ...route, status: '422' })).toBe(1);
    expect(refused.rise(transfers, { type: 'Transfer', status: 'Completed' })).toBe(0);
    expect(refused.rise(transfers, { status: 'Failed', failure_code: 'insufficient_funds' })).toBe(1);
  });

  it('include every metric, with every label, that the alert rules name', async () => {
    const rules = readFileSync(join(packageRoot, 'monitoring/alerts.yml'), 'utf8');
    const selectors = [...rules.matchAll(/\b(wallet_\w+)(?:\{(.*?)\})?/g)];
    await product.anonymous.get('/wallets').expect(401);

    // Some have a series for each webhook, or for each currency with a bank account or a rate.
    await setRate(product, 'JPY', rateTerms('150'));
    await spareBankAccount(product);
    const { id } = (await webhookReceiver()).webhook;
    const samples = await eventually(async () => {
      const all = await readMetrics(product);
      expect(all.map(({ labels }) => labels.webhook)).toContain(id);
      expect(all.map(({ name }) => name)).toContain('wallet_bank_shortfall');
      expect(all.map(({ name }) => name)).toContain('wallet_rate_age_seconds');
      return all;
    }, 90_000);
    await product.admin.send('delete', `${RATES}/JPY`).expect(204);

    expect(new Set(selectors.map(([, name]) => name))).toEqual(
      new Set([
        REFUSALS,
        'wallet_bank_oldest_open_line_age_seconds',
        'wallet_bank_shortfall',
        'wallet_bank_statement_age_seconds',
        'wallet_bank_suspect_debits',
        'wallet_bank_unexplained',
        'wallet_debts',
        'wallet_http_request_duration_seconds_count',
        'wallet_notices_total',
        'wallet_oldest_pending_transaction_age_seconds',
        'wallet_oldest_processing_withdrawal_age_seconds',
        'wallet_oldest_report_age_seconds',
        'wallet_oldest_review_age_seconds',
        'wallet_outbox_lag_seconds',
        'wallet_payout_conflicts_total',
        'wallet_plugin_event_lag_seconds',
        'wallet_rate_age_seconds',
        'wallet_rate_seconds_left',
        'wallet_rates_waiting',
        'wallet_redis_up',
        'wallet_seal_lag_seconds',
        'wallet_service_token_refreshes_total',
        'wallet_suspense_balance',
        'wallet_vault_reloads_total',
        'wallet_webhook_failing_seconds',
        'wallet_webhook_lag_seconds',
        'wallet_webhooks_disabled',
      ]),
    );
    const unserved = selectors.filter(([, name, matchers = '']) => {
      const labels = matchers.match(/\w+(?=[=!])/g) ?? [];
      return !samples.some(
        (sample) => sample.name === name && labels.every((label) => label in sample.labels),
      );
    });
    // Only the stack has a Redis to report on, and no plugin is loaded.
    expect(unserved.map(([selector]) => selector)).toEqual([
      ...(globalThis.PRODUCT === 'stack' ? [] : ['wallet_redis_up']),
      'wallet_plugin_event_lag_seconds',
    ]);
  });
});

describe('readiness', () => {
  it('names what each process needs, and on the public port every service but the optional ones', async () => {
    const needsOf = async (url: string) =>
      Object.keys((await request(url).get('/health/ready').expect(200)).body.details).sort();
    const { gatewayUrl, privateUrls } = product.addresses;

    expect(await needsOf(gatewayUrl)).toEqual(['customer', 'fraud', 'signingKeys', 'transaction', 'wallet']);
    for (const url of privateListeners(product)) {
      const apps = Object.keys(privateUrls).filter((app) => privateUrls[app] === url);
      const hosted = apps.filter(
        (app) => app !== 'gateway' && (!['events', 'bank'].includes(app) || apps.length === 1),
      );
      const callsOut = hosted.includes('transaction') && hosted.length < 4;
      expect(await needsOf(url)).toEqual(
        [
          'signingKeys',
          ...hosted.map((app) => `${app}Database`),
          ...(callsOut ? ['transactionServiceToken'] : []),
          ...(hosted.includes('fraud') ? ['fraudRules'] : []),
        ].sort(),
      );
    }
  });
});
