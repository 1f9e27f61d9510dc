import { z } from 'zod';
import { MAX_AMOUNT_MINOR } from '@app/money';
import { Batcher, MAX_BATCH_SIZE, type OrBusy } from '@app/platform';

/** Calls on the path of a transfer take a list and answer item for item, so that many can share one. */
export function batchOf<Item extends z.ZodType>(item: Item): z.ZodObject<{ items: z.ZodArray<Item> }> {
  return z.object({ items: z.array(item).min(1).max(MAX_BATCH_SIZE) });
}

/** A caller says with this that it will send again the items that are answered `BUSY`. */
export const retriesBusy = { retriesBusy: z.boolean().optional() };

/** Serves a batch over HTTP. An older caller would take `BUSY` for a refusal, so its items are retried here. */
export function servingBatches<Item, Result>(
  run: (items: Item[]) => Promise<OrBusy<Result>[]>,
): (batch: { items: Item[]; retriesBusy?: boolean }) => Promise<OrBusy<Result>[]> {
  const retrying = new Batcher(run);
  return (batch) =>
    batch.retriesBusy ? run(batch.items) : Promise.all(batch.items.map((item) => retrying.submit(item)));
}

/** Text on the wire, since JSON numbers are floats. */
export const amountMinor = z
  .string()
  .regex(/^[1-9]\d{0,14}$/, { error: 'must be a positive whole number of minor units, as text', abort: true })
  .transform(BigInt)
  .refine((amount) => amount <= MAX_AMOUNT_MINOR, 'is too large');
