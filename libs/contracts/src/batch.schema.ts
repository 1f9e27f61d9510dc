import { z } from 'zod';
import { MAX_AMOUNT_MINOR } from '@app/money';
import { MAX_BATCH_SIZE } from '@app/platform';

/** Calls on the path of a transfer take a list and answer item for item, so that many can share one. */
export function batchOf<Item extends z.ZodType>(item: Item): z.ZodObject<{ items: z.ZodArray<Item> }> {
  return z.object({ items: z.array(item).min(1).max(MAX_BATCH_SIZE) });
}

/** Text on the wire, since JSON numbers are floats. */
export const amountMinor = z
  .string()
  .regex(/^[1-9]\d{0,14}$/, { error: 'must be a positive whole number of minor units, as text', abort: true })
  .transform(BigInt)
  .refine((amount) => amount <= MAX_AMOUNT_MINOR, 'is too large');
