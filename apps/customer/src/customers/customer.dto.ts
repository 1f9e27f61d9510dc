import { z } from 'zod';
import { CUSTOMER_STATUSES, customerFields, identityId, KYC_STATUSES } from '@app/contracts';
import { createZodDto, field, issue, pageFields, pageOf, shown } from '@app/platform';
import type { RegisteredRow } from '../customer.tables';
import { ALL_NOTICES, noticeChoices } from './preference.fields';

const customer = z
  .object({
    ...customerFields,
    firstName: z.string(),
    lastName: z.string().meta({ description: 'Empty for a person with one name.' }),
    email: z.string(),
    phoneNumber: z.string().nullable(),
    language: z.string().nullable().meta({ description: 'A BCP 47 tag.' }),
    timeZone: z.string().nullable().meta({ description: 'An IANA zone.' }),
    notices: z.object(noticeChoices.shape).meta({ id: 'NoticeChoices' }),
    version: shown.version,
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
      language: 'en',
      timeZone: 'America/New_York',
      notices: ALL_NOTICES,
      kycStatus: 'Unverified',
      status: 'Active',
      createdAt: '2026-01-31T09:30:00.000Z',
      emailVerified: false,
      erasedAt: null,
      version: 1,
    },
  });

export class CustomerDto extends createZodDto(customer) {}
export class CustomerPageDto extends createZodDto(pageOf(customer)) {}

export class CustomerOptionsDto extends createZodDto(
  z
    .object({
      sendsNotices: z
        .boolean()
        .meta({ description: 'Whether customers with a verified email are mailed notices.' }),
    })
    .meta({ id: 'CustomerOptions', example: { sendsNotices: true } }),
) {}

const lookup = z.strictObject({
  id: field.id.optional(),
  email: field.email.optional(),
  customerNumber: field.customerNumber.optional(),
  ...pageFields(field.id),
});

export class LookupQuery extends createZodDto(
  lookup.refine((query) => query.email ?? query.customerNumber ?? query.id, {
    path: ['email'],
    ...issue('one_required', 'or customerNumber or id is required', { others: ['customerNumber', 'id'] }),
  }),
) {}

export class CustomersQuery extends createZodDto(
  lookup.extend({
    q: field
      .text(254)
      .meta({
        description:
          'The start of a first name, a last name, a full name or an email, with any letter case and accents. Earlier ones count too.',
      })
      .optional(),
    status: field.choice(CUSTOMER_STATUSES).optional(),
    kycStatus: field.choice(KYC_STATUSES).optional(),
    from: field.time.optional(),
    to: field.endTime.optional(),
  }),
) {}

export class IdentityParam extends createZodDto(z.object({ identityId })) {}

export class KycChangeDto extends createZodDto(
  z
    .strictObject({
      kycStatus: field.choice(KYC_STATUSES),
      reason: field.optionalText,
      version: field.version,
    })
    .meta({ id: 'KycChange', example: { kycStatus: 'IdentityVerified' } }),
) {}

/** The version is required, so that a status is never given to a name that has changed since it was checked. */
export class ProvenKycDto extends createZodDto(
  z.strictObject({
    kycStatus: field.choice(KYC_STATUSES),
    version: field.version.unwrap(),
    evidence: field.optionalText,
  }),
) {}

const optionalReason = z.strictObject({ reason: field.optionalText }).prefault({});

export class CloseCustomerDto extends createZodDto(
  optionalReason.meta({ id: 'CloseCustomer', example: { reason: 'Asked to leave' } }),
) {}

export class LeaveDto extends createZodDto(
  z
    .strictObject({
      reason: field.optionalText,
      forfeit: z
        .boolean()
        .meta({ description: 'Gives up balances that are too small to send or withdraw.' })
        .optional(),
    })
    .prefault({})
    .meta({ id: 'CloseOwnAccount', example: { reason: 'No longer needed' } }),
) {}

export class SignOutDto extends createZodDto(
  optionalReason.meta({ id: 'SignOutCustomer', example: { reason: 'Lost their phone' } }),
) {}

export class EraseCustomerDto extends createZodDto(
  optionalReason.meta({ id: 'EraseCustomer', example: { reason: 'Asked to be forgotten' } }),
) {}

export function toNamelessCustomer(row: RegisteredRow): Pick<CustomerDto, keyof typeof customerFields> {
  const { id, customerNumber, kycStatus, status, emailVerified } = row;
  const times = { createdAt: row.createdAt.toISOString(), erasedAt: row.erasedAt?.toISOString() ?? null };
  return { id, customerNumber, kycStatus, status, emailVerified, ...times };
}

export function toCustomer(row: RegisteredRow): CustomerDto {
  const { firstName, lastName, phoneNumber, language, timeZone, version } = row;
  return {
    ...toNamelessCustomer(row),
    firstName,
    lastName,
    email: row.erasedAt ? '' : row.email,
    phoneNumber,
    language,
    timeZone,
    notices: { ...ALL_NOTICES, ...row.notices },
    version,
  };
}
