import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { CHECKED_TYPES, KYC_STATUSES } from '@app/contracts';
import { field, pageFields, pageOf, shown } from '@app/platform';
import { RULE_ACTIONS, RULE_KINDS, type RuleRow } from '../fraud.tables';
import { KINDS } from './rule.kinds';

const EXAMPLE = {
  kind: 'Velocity',
  action: 'Review',
  windowSeconds: 3600,
  maxAmount: '1000.00',
  currency: 'USD',
};

const rule = z
  .object({
    id: shown.id,
    kind: z.enum(RULE_KINDS),
    action: z.enum(RULE_ACTIONS),
    isActive: z.boolean(),
    appliesTo: z.array(z.enum(CHECKED_TYPES)),
    description: z.string().nullable(),
    ipAddress: z.string().optional(),
    expiresAt: shown.time.nullish(),
    startHour: shown.integer.optional(),
    endHour: shown.integer.optional(),
    timeZone: z.string().optional(),
    minAccountAgeDays: shown.integer.optional(),
    requiredKycStatus: z.enum(KYC_STATUSES).optional(),
    windowSeconds: shown.integer.optional(),
    maxCount: shown.integer.nullish(),
    maxAmount: z.string().nullish(),
    currency: z.string().optional(),
    createdAt: shown.time,
    version: shown.version,
  })
  .meta({
    id: 'Rule',
    example: {
      id: '019b3a50-4d86-7a19-b2c7-1e5f0a8d3c64',
      ...EXAMPLE,
      maxCount: null,
      isActive: true,
      appliesTo: CHECKED_TYPES,
      version: 1,
      description: null,
      createdAt: '2026-01-31T09:30:00.000Z',
    },
  });

export class RuleDto extends createZodDto(rule) {}
export class RulePageDto extends createZodDto(pageOf(rule)) {}

/** Every kind's fields, each optional. Which of them a rule needs is checked once its kind is known. */
const anyKindFields = Object.fromEntries(
  Object.values(KINDS).flatMap(({ fields }) =>
    Object.entries(fields).map(([name, schema]) => [name, z.optional(schema)]),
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
      description: "By default both. `Withdrawal` is a customer's own. A window counts all that are named.",
    })
    .optional(),
  reason: field.optionalText.meta({ description: 'For the audit trail.' }),
  ...anyKindFields,
});

const FIELDS_BY_KIND = Object.entries(KINDS)
  .map(([name, { fields }]) => `${name}: ${Object.keys(fields).join(', ')}.`)
  .join(' ');

export class NewRuleDto extends createZodDto(
  ruleChange
    .extend({ kind: field.choice(RULE_KINDS) })
    // Not `NewRule`, which is what Go calls the constructor of a `Rule`.
    .meta({ id: 'RuleCreation', description: FIELDS_BY_KIND, example: EXAMPLE }),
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

export function toRule({
  id,
  kind,
  action,
  isActive,
  appliesTo,
  description,
  parameters,
  createdAt,
  revision,
}: RuleRow): RuleDto {
  return {
    id,
    kind,
    action,
    isActive,
    appliesTo,
    description,
    ...parameters,
    createdAt: createdAt.toISOString(),
    version: revision,
  };
}
