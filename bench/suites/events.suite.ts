import { setTimeout as sleep } from 'node:timers/promises';
import type { BenchContext, Suite } from '../bench.context';
import { FundedProduct } from '../funded.product';
import type { Load } from '../load/wrk.load';
import { alternate, median } from '../rounds';

const PAGE = 200;
const POLL_PAUSE_MS = 50;
const COLLECTED_WITHIN_MS = 60_000;
/** A transfer that was under way when the load ended has yet to write its event. */
const UNCOLLECTED = `select (select count(*) from transaction.outbox)
  + (select count(*) from transaction.transactions where status = 'Pending')`;

async function untilCollected(product: FundedProduct): Promise<void> {
  const giveUpAtMs = performance.now() + COLLECTED_WITHIN_MS;
  while ((await product.sql(UNCOLLECTED)) !== '0') {
    if (performance.now() > giveUpAtMs) throw new Error('The events module does not catch up.');
    await sleep(POLL_PAUSE_MS);
  }
}

/** A round's leftover events must not be collected in the baseline's time. */
function collectedToo(product: FundedProduct): Load {
  const load = product.transfers('spread');
  return (seconds) => load(seconds).finally(() => untilCollected(product));
}

/** For each event of `work`, the time from its timestamp until a reader who polls the feed has it. */
async function delaysMs(product: FundedProduct, work: () => Promise<unknown>): Promise<number[]> {
  const delays: number[] = [];
  const state = { isOver: false };
  let query = `from=${new Date().toISOString()}`;
  const follow = async (): Promise<void> => {
    for (;;) {
      const wasOver = state.isOver;
      const answer = await product.call(`admin/events?limit=${PAGE}&${query}`, product.officer);
      const { items, nextCursor } = (await answer.json()) as {
        items: { timestamp: string }[];
        nextCursor: string;
      };
      delays.push(...items.map(({ timestamp }) => Date.now() - Date.parse(timestamp)));
      query = `cursor=${nextCursor}`;
      if (items.length === PAGE) continue;
      if (wasOver) return;
      await sleep(POLL_PAUSE_MS);
    }
  };
  await Promise.all([
    follow(),
    work()
      .then(() => untilCollected(product))
      .finally(() => (state.isOver = true)),
  ]);
  return delays;
}

async function delayAtHalfPeak(
  product: FundedProduct,
  { report, rounds, seconds }: BenchContext,
): Promise<void> {
  const paces: number[] = [];
  const p99s: number[] = [];
  for (let round = 1; round <= rounds; round += 1) {
    const perSecond = (await collectedToo(product)(seconds)) / 2;
    const delays = await delaysMs(product, () => product.pacedTransfers(perSecond, seconds * 2));
    const p99 = delays.sort((a, b) => a - b)[Math.floor(delays.length * 0.99)] ?? NaN;
    console.error(`  round ${round}  ${delays.length} events at ${Math.round(perSecond)}/s: p99 ${p99} ms`);
    paces.push(perSecond);
    p99s.push(p99);
  }
  report.figure(
    `Event to reader p99 at half the peak, ${Math.round(median(paces))}/s`,
    median(p99s),
    'ms',
    1_000,
  );
  report.figure("The events' p99 in the worst round", Math.max(...p99s), 'ms');
}

export const events: Suite = {
  tools: ['wrk'],
  async run(context) {
    const off = await FundedProduct.start('monolith', context);
    const on = await FundedProduct.start('monolith', context, { hasEvents: true });
    const found = await alternate(
      { 'Transfers, events off': off.transfers('spread'), 'Transfers, events on': collectedToo(on) },
      context,
      context.seconds * 5,
    );
    context.report.ratio(found['Transfers, events on'], found['Transfers, events off'], 0.85);
    await delayAtHalfPeak(on, context);
    const told = await on.sql("select count(*) from events.events where type = 'transaction.completed'");
    if (Number(told) !== (await on.stored()))
      throw new Error('The feed does not have one event per transaction.');
    await on.verify();
  },
};
