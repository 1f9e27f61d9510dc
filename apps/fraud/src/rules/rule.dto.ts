import { z } from 'zod';
import { CHECKED_TYPES, SENT_TYPES } from '@app/contracts';
import { createZodDto, field, pageFields, pageOf, shown } from '@app/platform';
import { RULE_ACTIONS, type RuleRow } from '../fraud.tables';
import { isOptional, type RuleField } from '../kinds/kind.fields';
import { KINDS, sentenceOf } from '../kinds/kind.list';

const EXAMPLE = {
  kind: 'Velocity',
  action: 'Review',
  windowSeconds: 3600,
  maxAmount: '1000.00',
  currency: 'USD',
};

const RULE_KINDS = KINDS.map(({ name }) => name) as [string, ...string[]];
const FIELDS = KINDS.flatMap(({ fields }) => Object.entries(fields));
const SENTENCE =
  'Transfers and withdrawals in USD that take a customer past $1,000.00 within 1 hour are held for review.';

/** Kinds may share a field's name. */
const isOptionalSomewhere = (name: string): boolean =>
  FIELDS.some(([other, each]) => other === name && isOptional(each));
function shownField(name: string, { input, choices = [] }: RuleField): z.ZodType {
  if (input === 'choice') return z.enum(choices).optional();
  const isNumber = ['integer', 'period', 'firstHour', 'lastHour'].includes(input);
  const value = isNumber ? shown.integer : input === 'time' ? shown.time : z.string();
  return input !== 'timeZone' && isOptionalSomewhere(name) ? value.nullish() : value.optional();
}

const rule = z
  .object({
    id: shown.id,
    kind: z.enum(RULE_KINDS),
    action: z.enum(RULE_ACTIONS),
    isActive: z.boolean(),
    appliesTo: z.array(z.enum(CHECKED_TYPES)),
    description: z.string().nullable(),
    sentence: z.string().meta({ description: 'What it does, in English.' }),
    ...(Object.fromEntries(FIELDS.map(([name, each]) => [name, shownField(name, each)])) as object),
    createdAt: shown.time,
    version: shown.version,
  })
  .meta({
    id: 'Rule',
    example: {
      id: '019b3a50-4d86-7a19-b2c7-1e5f0a8d3c64',
      ...EXAMPLE,
      maxCount: null,
      sentence: SENTENCE,
      isActive: true,
      appliesTo: SENT_TYPES,
      version: 1,
      description: null,
      createdAt: '2026-01-31T09:30:00.000Z',
    },
  });

export class RuleDto extends createZodDto(rule) {}
export class RulePageDto extends createZodDto(pageOf(rule)) {}

/** A plugin's field may have the name of another kind's, and mean something else. */
const isShared = (name: string): boolean =>
  KINDS.some(
    ({ plugin, fields }) =>
      plugin &&
      fields[name] &&
      FIELDS.some(([other, { schema }]) => other === name && schema !== fields[name]?.schema),
  );

/** Every kind's fields, each optional. Which of them a rule needs is checked once its kind is known. Of two with one name, one that takes `null` wins. */
const anyKindFields = Object.fromEntries(
  FIELDS.toSorted(([, a], [, b]) => Number(isOptional(a)) - Number(isOptional(b))).map(
    ([name, { schema }]) => [name, z.optional(isShared(name) ? z.unknown() : schema)],
  ),
);

const ruleChange = z.strictObject({
  kind: field.choice(RULE_KINDS).optional(),
  action: field.choice(RULE_ACTIONS).optional(),
  isActive: z.boolean().optional(),
  description: field.optionalText.optional(),
  appliesTo: z
    .array(field.choice(CHECKED_TYPES))
    .min(1, 'must name a type')
    .meta({
      description:
        "By default `Transfer` and `Withdrawal`, which is a customer's own. `Deposit` judges the receiver. A window counts all that are named.",
    })
    .optional(),
  reason: field.optionalText.meta({ description: 'For the audit trail.' }),
  ...anyKindFields,
});

const FIELDS_BY_KIND = KINDS.map(({ name, fields }) => `${name}: ${Object.keys(fields).join(', ')}.`).join(
  ' ',
);

export class NewRuleDto extends createZodDto(
  ruleChange
    .extend({ kind: field.choice(RULE_KINDS) })
    // Not `NewRule`, which is what Go calls the constructor of a `Rule`.
    .meta({ id: 'RuleCreation', description: FIELDS_BY_KIND, example: EXAMPLE }),
) {}

export class RulePreviewDto extends createZodDto(
  z.object({ sentence: z.string() }).meta({ id: 'RulePreview', example: { sentence: SENTENCE } }),
) {}

export class RuleChangeDto extends createZodDto(
  ruleChange.extend({ version: field.version }).meta({
    id: 'RuleChange',
    description: 'The fields to change; `null` clears an optional one. The kind cannot change.',
    example: { isActive: false },
  }),
) {}

export class RulesQuery extends createZodDto(
  z.strictObject({
    kind: field.choice(RULE_KINDS).optional(),
    isActive: field.choice(['true', 'false']).optional(),
    ...pageFields(field.id),
  }),
) {}

export function toRule({ parameters, createdAt, revision, ...row }: RuleRow): RuleDto {
  const sentence = sentenceOf({ ...row, parameters });
  return { ...row, sentence, ...parameters, createdAt: createdAt.toISOString(), version: revision };
}
