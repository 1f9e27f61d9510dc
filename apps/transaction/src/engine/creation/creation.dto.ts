import { z } from 'zod';
import { parseAmount, parseAmountOrZero } from '@app/money';
import { field, invalidField, toMinor } from '@app/platform';

export const money = { amount: field.amount, currency: field.currency, description: field.optionalText };

export const reference = field.text().meta({
  description:
    'Unique per type. A repeat, by any caller, moves nothing. A deposit or an adjustment that fails frees it.',
});

export const paymentExample = {
  customerNumber: '48291736',
  amount: '100.00',
  currency: 'USD',
  reference: 'bank-2026-000123',
};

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

export const maxFee = field.amountOrZero
  .meta({
    description: 'The most that you agree to pay on top, such as the `fee` of a quote.',
    example: '0.50',
  })
  .optional();

export function withMaxFee<
  Typed extends { amount: string | number; currency: string; maxFee?: string | number },
>(typed: Typed, context: z.RefinementCtx): Typed & { amountMinor: bigint; maxFeeMinor: bigint | null } {
  const maxFeeMinor =
    typed.maxFee === undefined
      ? null
      : toMinor(typed.maxFee, typed.currency, context, 'maxFee', parseAmountOrZero);
  return Object.assign(withMinorUnits(typed, context), { maxFeeMinor });
}

/** For an amount whose currency is not in the request. */
export function minorOf(
  name: string,
  amount: string | number | undefined,
  currency: string,
  parse = parseAmount,
): bigint | null {
  if (amount === undefined) return null;
  const parsed = parse(amount, currency);
  if (parsed.problem !== undefined) throw invalidField(name, parsed.code, parsed.problem, parsed.values);
  return parsed.amountMinor;
}
