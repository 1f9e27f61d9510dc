import type { z } from 'zod';
import { KYC_STATUSES } from '@app/contracts';
import { field } from '@app/platform';

/** How the console asks for a field. An `amount` is in the rule's `currency` and may be zero, and a `period` in seconds. */
export const INPUTS = [
  'text',
  'integer',
  'period',
  'firstHour',
  'lastHour',
  'timeZone',
  'time',
  'choice',
  'currency',
  'amount',
] as const;

export interface RuleField<Schema extends z.ZodType = z.ZodType> {
  label: string;
  input: (typeof INPUTS)[number];
  schema: Schema;
  choices?: readonly string[];
}

export function ruleField<Schema extends z.ZodType>(
  label: string,
  input: RuleField['input'],
  schema: Schema,
  choices?: readonly string[],
): RuleField<Schema> {
  return { label, input, schema, choices };
}

export function optional<Schema extends z.ZodType>(
  required: RuleField<Schema>,
): RuleField<z.ZodOptional<z.ZodNullable<Schema>>> {
  return { ...required, schema: required.schema.nullish() };
}

export const isOptional = ({ schema }: RuleField): boolean => schema.safeParse(undefined).success;

export const currency = ruleField('Currency', 'currency', field.currency);
export const maxAmount = ruleField('Largest amount', 'amount', field.amountOrZero);
export const requiredKycStatus = ruleField(
  'For customers below',
  'choice',
  field.choice(KYC_STATUSES),
  KYC_STATUSES,
);

/** The fields from which a plugin makes a kind of rule. */
export const ruleFields = {
  text: (label: string): RuleField<z.ZodString> => ruleField(label, 'text', field.text()),
  integer: (label: string, min: number, max: number): RuleField<z.ZodType<number>> =>
    ruleField(label, 'integer', field.integer(min, max)),
  choice: <const Name extends string>(
    label: string,
    names: readonly Name[],
  ): RuleField<z.ZodType<Name, string>> => ruleField(label, 'choice', field.choice(names), names),
  currency,
  /** Decimal text in the rule's field `currency`. */
  amount: (label: string): typeof maxAmount => ({ ...maxAmount, label }),
  optional: <Schema extends z.ZodType>(required: RuleField<Schema>): ReturnType<typeof optional<Schema>> =>
    optional({ ...required, label: `${required.label} (optional)` }),
};
