import { join } from 'node:path';
import type { Suite } from '../bench.context';
import { FundedProduct } from '../funded.product';
import { seedHistory } from '../history.seed';
import { type Caller, type Load, writeCallers, wrk } from '../load/wrk.load';
import { CpuMeter, memoryDuring, MOST_MEMORY_MB } from '../process.usage';
import { launcherOf, RELEASES } from '../release.builder';
import { alternate } from '../rounds';
import { startServer } from '../servers/server.process';

type Owner = Required<Omit<Caller, 'path'>> & { customerId: string; walletId: string };

/** The product's request, and the path at which the baseline has the same rows. */
type Read = (owner: Owner) => [ours: Caller, plain: string];

const readsOf = (officer: Caller): Record<string, Read> => ({
  'History page': ({ token, customerNumber }) => [
    { token, path: 'transactions' },
    `history/${customerNumber}`,
  ],
  'Entries page': ({ token, walletId }) => [
    { token, path: `wallets/${walletId}/entries` },
    `entries/${walletId}`,
  ],
  'Staff search': ({ customerNumber }) => [
    {
      ...officer,
      path: `admin/transactions?customerNumber=${customerNumber}&status=Completed&from=2020-01-01`,
    },
    `search/${customerNumber}`,
  ],
  'GET /wallets': ({ token, customerId }) => [{ token, path: 'wallets' }, `wallets/${customerId}`],
});

async function ownersIn(product: FundedProduct): Promise<Owner[]> {
  const byNumber = JSON.parse(
    await product.sql(`
      select json_object_agg(customer_number, json_build_object('customerId', customer_id, 'walletId', wallets.id))::text
      from customer.customers join wallet.wallets on customer_id = customers.id`),
  ) as Record<string, Owner>;
  return product.customers.map((each) => ({ ...each, ...(byNumber[each.customerNumber ?? ''] as Owner) }));
}

async function idsIn(answer: Promise<Response>): Promise<string> {
  const { items } = (await (await answer).json()) as { items: { id: string }[] };
  return items.map(({ id }) => id).join();
}

/** The pages that people read most, each against the least that a server could do to give the same rows. */
export const reads: Suite = {
  tools: ['wrk'],
  async run(context) {
    const { report, dir, stored, teardown } = context;
    const product = await FundedProduct.start('monolith', context);
    await seedHistory(product, Math.round(stored / 10));
    const env = { DATABASE_URL: product.sandbox.addresses.databaseUrl };
    const plainUrl = `${await startServer('plain-reads', env, teardown)}/`;
    const owners = await ownersIn(product);
    const cpu = new CpuMeter(product);

    async function compare(name: string, read: Read): Promise<void> {
      const [sample, path] = read(owners[1] as Owner);
      const ids = await idsIn(product.call(sample.path ?? '', sample));
      if (ids === '' || ids !== (await idsIn(fetch(plainUrl + path))))
        throw new Error(`${name}: the baseline does not give the same rows.`);
      const pairs = owners.map(read);
      const plainPaths = pairs.map(([, each]) => ({ token: '', path: each }));
      const { ours, plain } = await alternate(
        {
          ours: cpu.on(name, product.reads(pairs.map(([caller]) => caller))),
          plain: wrk(plainUrl, writeCallers(join(dir, 'plain-reads'), plainPaths)),
        },
        context,
      );
      report.ratio({ ...ours, name }, { ...plain, name: 'Fastify and one statement' }, 0.8);
    }

    const samples: number[] = [];
    for (const [name, read] of Object.entries(readsOf(product.officer)))
      samples.push(...(await memoryDuring(product, compare(name, read))));
    cpu.tell(report);
    report.figure('Memory under those reads: highest', Math.max(...samples), 'MB', MOST_MEMORY_MB);
  },
};

/** Transfers and the four reads beside the commit of the newest format. Each stores its own history, by real transfers. */
export const release: Suite = {
  tools: ['wrk'],
  async run(context) {
    const ours = await FundedProduct.start('monolith', context);
    const old = await FundedProduct.start('monolith', context, { build: await launcherOf(2) });
    async function compare(
      name: string,
      loadOf: (product: FundedProduct) => Load | Promise<Load>,
    ): Promise<void> {
      const found = await alternate({ now: await loadOf(ours), before: await loadOf(old) }, context);
      context.report.ratio({ ...found.now, name }, { ...found.before, name: RELEASES[2].slice(0, 7) }, 1);
    }
    for (const product of [ours, old]) await product.warmUp(context.seconds);
    await compare('Transfers', (product) => product.transfers('spread'));
    for (const product of [ours, old]) await product.sql('vacuum analyze');
    for (const [name, read] of Object.entries(readsOf(ours.officer)))
      await compare(name, async (product) =>
        product.reads((await ownersIn(product)).map((owner) => read(owner)[0])),
      );
    await ours.verify();
  },
};
