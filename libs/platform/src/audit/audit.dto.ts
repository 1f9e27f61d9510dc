import { z } from 'zod';
import { createZodDto } from '../input/dto.factory';
import { field } from '../input/input.fields';
import { pageFields, pageOf } from '../input/paging';
import { shown } from '../openapi/shown.fields';

const state = z.looseObject({}).nullable();

const auditRecord = z
  .object({
    id: shown.id,
    action: z.string(),
    subjectId: shown.id.meta({
      description:
        'The customer, wallet, transaction or rule that was acted on. All zeros for a fee, or an export of many.',
    }),
    callerId: z.string(),
    callerName: z
      .string()
      .meta({ description: 'The user name. For a caller who is a customer, `callerId` again.' }),
    roles: z.array(z.string()),
    ipAddress: z.string().nullable(),
    requestId: z.string(),
    before: state,
    after: state,
    reason: z.string().nullable(),
    createdAt: shown.time,
  })
  .meta({
    id: 'AuditRecord',
    example: {
      id: '019b3a52-7c10-7e44-8a1b-5d0c9f2e6a71',
      action: 'wallet.freeze',
      subjectId: '019b3a4e-11a2-7b30-9c55-2f7d8e1a4b06',
      callerId: '3d5e8f10-6b2a-4c97-b1e4-7a9c0d2f5e38',
      callerName: 'officer@example.com',
      roles: ['wf-officer'],
      ipAddress: '203.0.113.7',
      requestId: '6f1c2a9e-3b7d-4c58-9a41-0d2e8b5f7c63',
      before: { status: 'Active' },
      after: { status: 'Frozen' },
      reason: 'Reported stolen',
      createdAt: '2026-01-31T09:30:00.000Z',
    },
  });

export type AuditRecord = z.output<typeof auditRecord>;

export class AuditPageDto extends createZodDto(pageOf(auditRecord)) {}

export class AuditQuery extends createZodDto(
  z.strictObject({
    subjectId: field.id.optional(),
    callerId: field.text(255).optional(),
    callerName: field
      .text(255)
      .meta({ description: 'A whole user name, which is mostly an email.' })
      .optional(),
    from: field.time.optional(),
    to: field.endTime.optional(),
    ...pageFields(field.id),
  }),
) {}

export class CallerQuery extends createZodDto(z.strictObject({ callerId: field.text(255) })) {}

export class AuditCallerDto extends createZodDto(
  z
    .object({
      name: z
        .string()
        .nullable()
        .meta({ description: 'Null for a customer, and for a login that has no record here.' }),
    })
    .meta({ id: 'AuditCaller', example: { name: 'officer@example.com' } }),
) {}

export class CallerIdDto extends createZodDto(z.object({ callerId: field.verbatim(1, 255) })) {}
