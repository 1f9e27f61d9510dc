import { z } from 'zod';
import { createZodDto, field, issue, pageFields, pageOf, shown } from '@app/platform';
import type { RestrictionRow } from '../wallet.tables';

const restriction = z
  .object({
    id: shown.id,
    customerId: shown.id,
    walletId: shown.id
      .nullable()
      .meta({ description: "Null covers all of the customer's wallets, later ones too." }),
    isFreeze: z.boolean().meta({ description: 'It was made by `freeze`, and so `unfreeze` lifts it.' }),
    isActive: z.boolean(),
    needsSecondOfficer: z
      .boolean()
      .meta({ description: 'It came with a new email, and `createdBy` cannot lift it.' }),
    isOwnLock: z.boolean().meta({ description: 'The customer has locked their account.' }),
    reason: z.string(),
    createdBy: z
      .string()
      .nullable()
      .meta({ description: "The officer's login id, or the customer's for their own lock." }),
    createdAt: shown.time,
    liftedBy: z.string().nullable(),
    liftedAt: shown.time.nullable(),
    liftReason: z.string().nullable(),
  })
  .meta({
    id: 'Restriction',
    example: {
      id: '019b3a52-7c10-7e44-8a1b-5d0c9f2e6a71',
      customerId: '019b3a4e-10f7-7d12-8e3a-6c1b9f4d2a57',
      walletId: null,
      isFreeze: false,
      isActive: true,
      needsSecondOfficer: false,
      isOwnLock: false,
      reason: 'Court order 2026/114',
      createdBy: '3d5e8f10-6b2a-4c97-b1e4-7a9c0d2f5e38',
      createdAt: '2026-01-31T09:30:00.000Z',
      liftedBy: null,
      liftedAt: null,
      liftReason: null,
    },
  });

export class RestrictionDto extends createZodDto(restriction) {}
export class RestrictionPageDto extends createZodDto(pageOf(restriction)) {}

export class RestrictDto extends createZodDto(
  z
    .strictObject({ customerId: field.id.nullish(), walletId: field.id.nullish(), reason: field.text() })
    .refine(({ customerId, walletId }) => !customerId !== !walletId, {
      path: ['customerId'],
      ...issue('exactly_one', 'or walletId is required, and not both', { others: ['walletId'] }),
    })
    .meta({
      id: 'Restrict',
      example: { customerId: '019b3a4e-10f7-7d12-8e3a-6c1b9f4d2a57', reason: 'Court order 2026/114' },
    }),
) {}

export class RestrictionsQuery extends createZodDto(
  z.strictObject({
    customerId: field.id
      .meta({ description: 'Those on the customer and on any of their wallets.' })
      .optional(),
    walletId: field.id.meta({ description: 'Those on the wallet and on its customer.' }).optional(),
    isActive: field.choice(['true', 'false']).optional(),
    ...pageFields(field.id),
  }),
) {}

export function toRestriction(row: RestrictionRow): RestrictionDto {
  const { createdAt, liftedAt } = row;
  return {
    ...row,
    isActive: liftedAt === null,
    createdAt: createdAt.toISOString(),
    liftedAt: liftedAt?.toISOString() ?? null,
  };
}
