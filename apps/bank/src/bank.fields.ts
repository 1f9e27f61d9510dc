import { z } from 'zod';
import { parseAmountOrZero } from '@app/money';
import { createZodDto, field, invalidField } from '@app/platform';
import { dayFrom } from './statements/day.rules';

export const day = field
  .reading(
    (text) =>
      /^\d{4}-\d\d?-\d\d?$/.test(text)
        ? dayFrom(...(text.split('-') as [string, string, string]))
        : undefined,
    'must be a date, such as 2026-01-31',
    'not_a_date',
  )
  .meta({ format: 'date' });

export const shownDay = z.string().meta({ format: 'date' });

export const signedAmount = z.string().meta({ description: 'Negative if money left the bank account.' });

/** Finish with `balanceOf`, since only its currency says whether it is exact. */
export const balance = field.amountOrZero.meta({
  description: 'A decimal, with a minus for an overdraft.',
  example: '1000.00',
});

export function balanceOf(name: string, typed: string | number, currency: string): bigint {
  const [, minus, digits = ''] = /^\s*([-\u2212]?)(.*)$/su.exec(String(typed)) ?? [];
  const parsed = parseAmountOrZero(typeof typed === 'number' ? Math.abs(typed) : digits, currency);
  if (parsed.problem !== undefined) throw invalidField(name, parsed.code, parsed.problem, parsed.values);
  return minus ? -parsed.amountMinor : parsed.amountMinor;
}

export class BankDecisionDto extends createZodDto(
  z
    .strictObject({ reason: field.optionalText, version: field.version })
    .prefault({})
    .meta({ id: 'BankDecision', example: { reason: "Checked against the bank's own page" } }),
) {}
