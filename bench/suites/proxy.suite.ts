import { join } from 'node:path';
import { freePort, Sandbox, startRedis, TOPOLOGIES } from '@app/dev-stack';
import type { Suite } from '../bench.context';
import { benchSettings } from '../funded.product';
import { type Load, wrk, writeCallers } from '../load/wrk.load';
import { alternate } from '../rounds';
import { startNginx } from '../servers/nginx.launcher';
import { startServer } from '../servers/server.process';

export const proxy: Suite = {
  tools: ['wrk', 'nginx'],
  async run(context) {
    const { issuer, dir, report, teardown } = context;
    const upstream = await startNginx(dir, teardown);
    const sandbox = await Sandbox.create(TOPOLOGIES.split);
    teardown.add(() => sandbox.stop());
    await sandbox.run(['gateway'], { ...benchSettings(context), Wallet__Url: upstream });
    const redis = await startRedis({ dataDir: dir, port: await freePort() });
    teardown.add(() => redis.stop());
    const onRedis = await sandbox.replica('gateway', {
      ...benchSettings(context),
      Wallet__Url: upstream,
      Redis__Url: redis.url,
    });
    const caller = writeCallers(join(dir, 'caller'), [
      { token: issuer.tokenOf('customer@example.com', 'wf-customer') },
    ]);
    const through = (url: string): Load => wrk(`${url}/api/v1/wallets`, caller);

    const found = await alternate(
      {
        'Gateway as a proxy, limiter on': through(sandbox.addresses.gatewayUrl),
        'The same, counting in Redis': through(onRedis.url),
        'Bare @fastify/reply-from': through(
          await startServer('reply-from', { UPSTREAM: upstream }, teardown),
        ),
        'nginx, one worker': through(await startNginx(dir, teardown, upstream)),
      },
      context,
    );
    report.ratio(found['Gateway as a proxy, limiter on'], found['Bare @fastify/reply-from'], 0.7);
    report.ratio(found['The same, counting in Redis'], found['Bare @fastify/reply-from']);
    report.ratio(found['Gateway as a proxy, limiter on'], found['nginx, one worker']);
  },
};
