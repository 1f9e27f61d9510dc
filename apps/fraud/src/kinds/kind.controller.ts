import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { createZodDto, Operation, pageOf } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { INPUTS, isOptional } from './kind.fields';
import { KINDS } from './kind.list';

const formField = z
  .object({
    name: z.string(),
    label: z.string(),
    input: z.enum(INPUTS),
    isOptional: z.boolean(),
    choices: z.array(z.string()).optional(),
  })
  .meta({ id: 'RuleFormField' });

const example = {
  name: 'BlockedIp',
  title: 'Blocked address',
  about: 'Stops everything from an IP address or a range.',
  plugin: null,
  schema: { type: 'object', properties: { ipAddress: { type: 'string' } }, required: ['ipAddress'] },
  needsOneOf: [],
  fields: [{ name: 'ipAddress', label: 'IP address or range', input: 'text', isOptional: false }],
};
const kind = z
  .object({
    name: z.string(),
    title: z.string(),
    about: z.string(),
    fields: z.array(formField),
    needsOneOf: z.array(z.string()),
    schema: z.record(z.string(), z.unknown()).meta({ description: 'The JSON Schema of its fields.' }),
    plugin: z.string().nullable(),
  })
  .meta({ id: 'RuleForm', example });

class RuleKindPageDto extends createZodDto(pageOf(kind)) {}

@Controller('api/v1/admin/fraud/kinds')
@ApiTags('Fraud (staff)')
@Authorize(Policy.Support)
export class RuleKindController {
  @Get()
  @Operation('List the kinds of rule, with what a form needs to ask for their fields', {
    answers: { 200: RuleKindPageDto },
  })
  list(): RuleKindPageDto {
    const items = KINDS.map(({ name, title, about, fields, needsOneOf = [], schema, plugin = null }) => ({
      plugin,
      schema: z.toJSONSchema(schema, { io: 'input' }),
      name,
      title,
      about,
      needsOneOf,
      fields: Object.entries(fields).map(([name, each]) => ({
        name,
        label: each.label,
        input: each.input,
        isOptional: isOptional(each),
        choices: each.choices?.slice(),
      })),
    }));
    return { items, nextCursor: null };
  }
}
