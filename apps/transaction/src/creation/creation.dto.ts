import { z } from 'zod';
import { field, toMinor } from '@app/platform';

export const money = { amount: field.amount, currency: field.currency, description: field.optionalText };

export const reference = field
  .text()
  .meta({ description: 'Unique per type. A repeat, by any caller, moves nothing.' });

export const force = z
  .boolean({ error: 'must be true or false' })
  .meta({ description: 'Passes freezes, and may take the payer below zero.' })
  .optional();

export function withMinorUnits<Typed extends { amount: string | number; currency: string }>(
  typed: Typed,
  context: z.RefinementCtx,
): Typed & { amountMinor: bigint } {
  return Object.assign(typed, { amountMinor: toMinor(typed.amount, typed.currency, context) });
}
