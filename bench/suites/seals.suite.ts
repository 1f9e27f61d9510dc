import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { FlatSettings } from '@app/security';
import type { BenchContext, Suite } from '../bench.context';
import { FundedProduct } from '../funded.product';
import { seedHistory } from '../history.seed';
import { alternate, secondsOf } from '../rounds';

/** Far less than a million transactions would take if `verify` kept anything of each. */
const VERIFY_HEAP_MB = 128;

/** A collector on loopback that takes spans and keeps only their size. */
async function startCollector({ teardown }: BenchContext): Promise<{ url: string; bytes: number }> {
  const collector = { url: '', bytes: 0 };
  const server = createServer((request, response) =>
    request.on('data', (chunk: Buffer) => (collector.bytes += chunk.length)).on('end', () => response.end()),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  teardown.add(() => server.close().closeAllConnections());
  collector.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return collector;
}

/** What seals and traces cost a transfer. */
export const seals: Suite = {
  tools: ['wrk'],
  async run(context) {
    const collector = await startCollector(context);
    const start = (more: FlatSettings): Promise<FundedProduct> =>
      FundedProduct.start('monolith', context, { more });
    const [off, on] = [await start({ Seals__Enabled: 'false' }), await start({})];
    const tracing = await start({
      OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
      OTEL_TRACES_SAMPLER: 'parentbased_traceidratio',
      OTEL_TRACES_SAMPLER_ARG: '0.01',
    });
    const found = await alternate(
      {
        'Transfers, seals off': off.transfers('spread'),
        'Transfers with seals': on.transfers('spread'),
        'Transfers, one in a hundred traced': tracing.transfers('spread'),
      },
      context,
      context.seconds * 5,
    );
    context.report.ratio(found['Transfers with seals'], found['Transfers, seals off'], 0.9);
    context.report.ratio(found['Transfers, one in a hundred traced'], found['Transfers with seals'], 0.9);
    if (collector.bytes === 0) throw new Error('No trace has reached the collector.');
    await on.verify();
  },
};

export const verify: Suite = {
  tools: [],
  async run(context) {
    const product = await FundedProduct.start('monolith', context);
    await seedHistory(product, context.stored);
    const seconds = await secondsOf(() =>
      product.verify({ NODE_OPTIONS: `--max-old-space-size=${VERIFY_HEAP_MB}` }),
    );
    context.report.figure(
      `verify with ${context.stored.toLocaleString('en')} stored, in a heap of ${VERIFY_HEAP_MB} MB`,
      seconds,
      's',
      120,
    );
  },
};
