import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { createClient } from 'redis';
import { freePort, LoggedProcess } from '@app/dev-stack';
import { eventually, times } from '../harness';
import { loopbackCertificate } from '../harness/loopback.certificate';
import { readMetrics, total } from '../harness/metrics.reader';
import { Tenant } from './tenant';

const tenant = new Tenant();

async function startRedis(...settings: string[]) {
  const [dir, port] = [mkdtempSync(join(tenant.sandbox.dir, 'redis-')), await freePort()];
  writeFileSync(join(dir, 'redis.conf'), `bind 127.0.0.1\nport ${port}\n`);
  const args = ['redis.conf', ...settings];
  tenant.during(new LoggedProcess('redis-server', args, { cwd: dir, logFile: join(dir, 'log') }));
  const url = `redis://127.0.0.1:${port}`;
  async function send(...command: string[]) {
    const client = await createClient({ url, socket: { reconnectStrategy: false } })
      .on('error', () => undefined)
      .connect();
    return client.sendCommand(command).finally(() => client.disconnect());
  }
  await eventually(() => send('PING'));
  return { port, url, send };
}

/** An address that leads each new connection to the port that `target` gives, as a managed service's does. */
async function startEndpoint(target: (socket) => number | undefined, tls?: object) {
  const forward = (socket: Socket) => {
    const port = target(socket);
    if (!port) return void socket.destroy();
    const upstream = connect(port, '127.0.0.1');
    for (const each of [socket, upstream])
      each.on('error', () => undefined).on('close', () => [socket.destroy(), upstream.destroy()]);
    socket.pipe(upstream).pipe(socket);
  };
  const server: Server = tls ? createTlsServer(tls, forward) : createServer(forward);
  tenant.during({ stop: () => void server.close() });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

async function twoReplicas(settings: object) {
  const database = await tenant.postgres.newDatabase();
  const replicas = await times(2, () => tenant.start(database, settings));
  const [one, other] = replicas;
  return {
    one,
    async logOut() {
      const customer = await one.product.customer();
      await other.as(customer).get('/wallets').expect(200);
      await customer.post('/auth/logout', { refresh_token: customer.refreshToken }).expect(204);
      return () => eventually(() => other.as(customer).get('/wallets').expect(401), 10_000);
    },
    untilMetricIs: (value: number) =>
      eventually(async () => {
        for (const { product } of replicas) {
          const samples = (await readMetrics(product)).filter(({ name }) => name === 'wallet_redis_up');
          expect([samples.length, total(samples, 'wallet_redis_up')]).toEqual([1, value]);
        }
      }, 10_000),
  };
}

describe('a Redis that changes under a live connection', () => {
  it('by becoming a replica is left for the new primary, and the loss shows meanwhile', async () => {
    const [old, successor] = await times(2, () => startRedis());
    let primary = old;
    const { logOut, untilMetricIs } = await twoReplicas({
      Redis__Url: `redis://127.0.0.1:${await startEndpoint(() => primary.port)}`,
    });

    await old.send('REPLICAOF', '127.0.0.1', String(await freePort()));
    const untilShared = await logOut();
    await untilMetricIs(0);
    primary = successor;

    await untilShared();
    await untilMetricIs(1);
  });

  it('by filling up shows as lost, and catches up afterwards', async () => {
    const redis = await startRedis();
    const { logOut, untilMetricIs } = await twoReplicas({ Redis__Url: redis.url });

    await redis.send('CONFIG', 'SET', 'maxmemory', '1');
    await untilMetricIs(0);
    const untilShared = await logOut();
    await redis.send('CONFIG', 'SET', 'maxmemory', '0');

    await untilShared();
    await untilMetricIs(1);
  });
});

describe('a Redis address', () => {
  it('that routes by the name in TLS is sent the name', async () => {
    const [redis, tls] = [await startRedis(), loopbackCertificate()];
    const port = await startEndpoint(
      ({ servername }) => (servername === 'localhost' ? redis.port : undefined),
      tls,
    );
    const NODE_EXTRA_CA_CERTS = join(tenant.sandbox.dir, 'redis.pem');
    writeFileSync(NODE_EXTRA_CA_CERTS, tls.cert);

    const { logOut } = await twoReplicas({ Redis__Url: `rediss://localhost:${port}`, NODE_EXTRA_CA_CERTS });

    await (
      await logOut()
    )();
  });

  it.each([
    ['Cluster', async () => ['--cluster-enabled', 'yes', '--cluster-port', String(await freePort())]],
    ['Sentinel', async () => ['--sentinel']],
  ])('of a %s is refused at start', async (kind, settings) => {
    const [redis, { url }] = [await startRedis(...(await settings())), await tenant.postgres.newDatabase()];
    expect((await tenant.refusal(url, { Redis__Url: redis.url })).join()).toMatch(
      new RegExp(`one primary.*${kind}`),
    );
  });

  it('of a Cluster with one shard shares logouts', async () => {
    const redis = await startRedis('--cluster-enabled', 'yes', '--cluster-port', String(await freePort()));
    await redis.send('CLUSTER', 'ADDSLOTSRANGE', '0', '16383');
    await eventually(async () => expect(await redis.send('CLUSTER', 'INFO')).toContain('cluster_state:ok'));

    const { logOut } = await twoReplicas({ Redis__Url: redis.url });

    await (
      await logOut()
    )();
  });
});
