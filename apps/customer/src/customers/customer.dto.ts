import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { CUSTOMER_STATUSES, customerFields, identityId, KYC_STATUSES } from '@app/contracts';
import { field, pageFields, pageOf } from '@app/platform';
import type { RegisteredRow } from '../customer.tables';

const customer = z
  .object({
    ...customerFields,
    firstName: z.string(),
    lastName: z.string().meta({ description: 'Empty for a person with one name.' }),
    email: z.string(),
    phoneNumber: z.string().nullable(),
  })
  .meta({
    id: 'Customer',
    example: {
      id: '019b3a4e-10f7-7d12-8e3a-6c1b9f4d2a57',
      customerNumber: '48291736',
      firstName: 'Example',
      lastName: 'Customer',
      email: 'someone@example.com',
      phoneNumber: '+12025550123',
      kycStatus: 'Unverified',
      status: 'Active',
      createdAt: '2026-01-31T09:30:00.000Z',
    },
  });

export class CustomerDto extends createZodDto(customer) {}
export class CustomerPageDto extends createZodDto(pageOf(customer)) {}

const lookup = z.strictObject({
  email: field.email.optional(),
  customerNumber: field.customerNumber.optional(),
  ...pageFields(field.id),
});

export class LookupQuery extends createZodDto(
  lookup.refine((query) => query.email ?? query.customerNumber, {
    path: ['email'],
    error: 'or customerNumber is required',
  }),
) {}

export class CustomersQuery extends createZodDto(
  lookup.extend({
    status: field.choice(CUSTOMER_STATUSES).optional(),
    kycStatus: field.choice(KYC_STATUSES).optional(),
    from: field.time.optional(),
    to: field.endTime.optional(),
  }),
) {}

export class IdentityParam extends createZodDto(z.object({ identityId })) {}

export class KycChangeDto extends createZodDto(
  z
    .strictObject({ kycStatus: field.choice(KYC_STATUSES), reason: field.optionalText })
    .meta({ id: 'KycChange', example: { kycStatus: 'IdentityVerified' } }),
) {}

export class CloseCustomerDto extends createZodDto(
  z
    .strictObject({ reason: field.optionalText })
    .prefault({})
    .meta({ id: 'CloseCustomer', example: { reason: 'Asked to leave' } }),
) {}

export function toCustomer(row: RegisteredRow): CustomerDto {
  const { id, customerNumber, firstName, lastName, email, phoneNumber, kycStatus, status } = row;
  const createdAt = row.createdAt.toISOString();
  return { id, customerNumber, firstName, lastName, email, phoneNumber, kycStatus, status, createdAt };
}
