import { z } from 'zod';
import { KYC_STATUSES } from '@app/contracts';
import { createZodDto, field, pageFields, pageOf, shown } from '@app/platform';
import { KEPT_FIELDS } from '../customer.tables';

export const earlier = z
  .object({
    id: shown.id,
    firstName: z.string(),
    lastName: z.string(),
    email: z.string(),
    phoneNumber: z.string().nullable(),
    kycStatus: z.enum(KYC_STATUSES),
    changedFields: z.array(z.enum(KEPT_FIELDS)),
    changedBy: z.string().nullable().meta({ description: 'The login id of the customer or the officer.' }),
    changedAt: shown.time,
  })
  .meta({
    id: 'EarlierDetails',
    description: "A customer's details as they were until `changedAt`.",
    example: {
      id: '019b3a56-1d07-7c21-a4e9-6b0f2d8c5e13',
      firstName: 'Example',
      lastName: 'Customer',
      email: 'someone@example.com',
      phoneNumber: null,
      kycStatus: 'Unverified',
      changedFields: ['phoneNumber'],
      changedBy: '3d5e8f10-6b2a-4c97-b1e4-7a9c0d2f5e38',
      changedAt: '2026-01-31T09:30:00.000Z',
    },
  });

export class EarlierDetailsPageDto extends createZodDto(pageOf(earlier)) {}
export class EarlierDetailsQuery extends createZodDto(z.strictObject(pageFields(field.id))) {}
