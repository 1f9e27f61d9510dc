import pg from 'pg';
import request from 'supertest';
import { eventually, pauseAt, times } from '../../harness';
import { readMetrics, total } from '../../harness/metrics.reader';
import { expectProblem } from '../../harness/problem.checks';
import { head, RawConnection } from '../../harness/raw.client';
import { realGateway } from './real.gateway';

const MAX_IN_FLIGHT = 8;

describe.each(['monolith', 'split'] as const)('operating the %s', (topology) => {
  const gateway = realGateway(topology, { Http__MaxInFlight: String(MAX_IN_FLIGHT) });

  /** Takes every place of a listener with a request whose body is still to come. */
  const fill = (url: string, path: string) =>
    times(MAX_IN_FLIGHT, async () => {
      const headers = { 'content-type': 'application/json', 'content-length': 2, expect: '100-continue' };
      const client = new RawConnection(url).write(head('POST', path, headers));
      await eventually(() => expect(client.received).toContain('100 Continue'));
      return client;
    });

  /** Runs `work` while another session keeps every posting waiting. */
  const withLedgerLocked = (work: () => Promise<void>) =>
    gateway.product.holding(pauseAt('wallet.entries'), work);
  beforeAll(() => gateway.product.allowPauses('wallet.entries'));

  it('answers overload with 503 and Retry-After while the others still wait, and then recovers', async () => {
    const { anonymous } = gateway.product;
    const waiting = await fill(gateway.url, '/api/v1/auth/login');

    const answer = await anonymous.get('/wallets').set('origin', 'https://app.example.com');

    expectProblem(answer, 503, 'service_unavailable');
    // A browser's script can read the answer only with the second.
    expect(answer.headers).toMatchObject({ 'retry-after': '1', 'access-control-allow-origin': '*' });
    await anonymous.get('~/health/live').expect(200);
    for (const client of waiting) expect((await client.write('{}').answer()).status).toBe(400);
    await anonymous.get('/wallets').expect(401);
  });

  it('still serves metrics and ends sessions while a private listener is overloaded', async () => {
    const { product } = gateway;
    const customer = await product.customer();
    const url = product.addresses.privateUrls.wallet;
    const waiting = await fill(url, '/api/v1/wallets');

    try {
      await request(url).get('/api/v1/wallets').expect(503);
      await request(url).get('/metrics').expect(200);
      await product.keycloak.signOut(customer.email);
    } finally {
      for (const client of waiting) client.hangUp();
    }

    await eventually(() => customer.get('/wallets').expect(401), 10_000);
  });

  it('frees the places of pipelined requests whose client leaves before their answers', async () => {
    const { product } = gateway;
    const ask = head('GET', '/realms/wallet-realm/account', { 'x-request-id': 'pipelined' });
    const client = new RawConnection(gateway.url);

    await client.finishWith(ask.repeat(MAX_IN_FLIGHT * 2));

    await eventually(() => product.anonymous.get('/wallets').expect(401), 10_000);
    await eventually(() =>
      expect(product.logs().filter(({ requestId }) => requestId === 'pipelined')).toHaveLength(
        MAX_IN_FLIGHT * 2,
      ),
    );
  });

  it('shows the age of a transaction that stays Pending, and 0 once it has ended', async () => {
    const { product } = gateway;
    const age = async () =>
      total(await readMetrics(product), 'wallet_oldest_pending_transaction_age_seconds');
    const customer = await product.customer();

    await withLedgerLocked(async () => {
      void product.deposit(customer, 1).then();
      await eventually(async () => expect(await age()).toBeGreaterThan(0));
    });

    await eventually(async () => expect([await age(), await customer.balance()]).toEqual([0, '1.00']));
  });

  it('is not ready while its database refuses connections, stays alive, and is ready again afterwards', async () => {
    const { anonymous, addresses } = gateway.product;
    const database = new URL(addresses.databaseUrl).pathname.slice(1);
    const outside = new pg.Client(new URL('/template1', addresses.databaseUrl).href);
    await eventually(() => anonymous.get('~/health/ready').expect(200));
    await outside.connect();

    try {
      await outside.query(`alter database ${database} allow_connections false`);
      await outside.query('select pg_terminate_backend(pid) from pg_stat_activity where datname = $1', [
        database,
      ]);
      await eventually(async () => {
        const { body } = await anonymous.get('~/health/ready').expect(503);
        expect(body.detail).toBe('Not ready: customer, fraud, transaction, wallet.');
      });
      await request(addresses.privateUrls.wallet)
        .get('/health/ready')
        .expect(503, /walletDatabase/);
      await request(addresses.privateUrls.wallet).get('/health/live').expect(200);
    } finally {
      await outside.query(`alter database ${database} allow_connections true`);
      await outside.end();
    }

    await eventually(() => anonymous.get('~/health/ready').expect(200));
  });

  // It stops the product, and so comes last.
  it('takes no new connection after SIGTERM, finishes the transfer in flight, and exits with 0', async () => {
    const { product, processes } = gateway;
    const [sender, receiver] = [await product.customer({ funds: '5' }), await product.customer()];

    let transfer;
    await withLedgerLocked(async () => {
      transfer = sender.pay(receiver, 2).then();
      await product.untilWaiting();
      for (const child of processes) child.signal('SIGTERM');
      await eventually(() => expect(product.anonymous.get('~/health/live')).rejects.toThrow('ECONNREFUSED'));
    });

    expect(await transfer).toMatchObject({ status: 201, body: { status: 'Completed' } });
    expect(await Promise.all(processes.map(({ exited }) => exited))).toEqual(processes.map(() => 0));
  });
});
