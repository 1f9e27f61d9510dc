import { z } from 'zod';
import { KYC_STATUSES } from '@app/contracts';
import { formatAmount } from '@app/money';
import { createZodDto, field, pageOf, shown } from '@app/platform';
import type { Limit } from '../transaction.tables';

const limit = z
  .object({
    kycStatus: z.enum(KYC_STATUSES),
    currency: z.string(),
    maxBalance: z.string(),
    version: shown.version,
  })
  .meta({
    id: 'BalanceLimit',
    example: { kycStatus: 'EmailVerified', currency: 'USD', maxBalance: '150.00', version: 1 },
  });
export class LimitDto extends createZodDto(limit) {}
export class LimitPageDto extends createZodDto(pageOf(limit)) {}

export class OwnLimitPageDto extends createZodDto(
  pageOf(
    z
      .object({
        currency: z.string(),
        maxBalance: z.string(),
        raisedBy: z
          .enum(KYC_STATUSES)
          .nullable()
          .meta({ description: 'The lowest KYC status that allows more.' }),
        raisedTo: z.string().nullable().meta({ description: "That status's limit, if it has one." }),
      })
      .meta({
        id: 'OwnLimit',
        example: { currency: 'USD', maxBalance: '150.00', raisedBy: 'IdentityVerified', raisedTo: null },
      }),
  ),
) {}

export class LimitParam extends createZodDto(
  z.object({ kycStatus: field.choice(KYC_STATUSES), currency: field.currency }),
) {}

export class LimitTermsDto extends createZodDto(
  z
    .strictObject({
      maxBalance: field.amountOrZero,
      reason: field.optionalText,
      version: field.version.meta({
        description: 'The `version` that you read, or 0 if there was no limit.',
      }),
    })
    .meta({ id: 'BalanceLimitTerms', example: { maxBalance: '150.00' } }),
) {}

export function toLimit({ kycStatus, currency, maxBalanceMinor, version }: Limit): LimitDto {
  return { kycStatus, currency, maxBalance: formatAmount(maxBalanceMinor, currency), version };
}
