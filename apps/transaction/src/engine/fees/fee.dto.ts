import { z } from 'zod';
import { SENT_TYPES } from '@app/contracts';
import { ALL_BASIS_POINTS, formatAmount } from '@app/money';
import { createZodDto, field, pageOf, shown } from '@app/platform';
import type { FeeSchedule } from '../transaction.tables';

const prices = { fixed: '0.25', basisPoints: 150, min: null, max: '5.00' };

const schedule = z
  .object({
    type: z.enum(SENT_TYPES),
    currency: z.string(),
    fixed: z.string(),
    basisPoints: shown.integer,
    min: z.string().nullable(),
    max: z.string().nullable(),
    version: shown.version,
  })
  .meta({ id: 'FeeSchedule', example: { type: 'Transfer', currency: 'USD', ...prices, version: 1 } });

export class FeeScheduleDto extends createZodDto(schedule) {}
export class FeeSchedulePageDto extends createZodDto(pageOf(schedule)) {}

export class FeeParam extends createZodDto(
  z.object({ type: field.choice(SENT_TYPES), currency: field.currency }),
) {}

export class FeePricesDto extends createZodDto(
  z
    .strictObject({
      fixed: field.amountOrZero,
      basisPoints: field
        .integer(0, ALL_BASIS_POINTS)
        .meta({ description: 'Hundredths of a per cent of the amount.' }),
      min: field.amountOrZero.nullish(),
      max: field.amountOrZero.nullish(),
      reason: field.optionalText,
      version: field.version.meta({ description: 'The `version` that you read, or 0 if there was no fee.' }),
    })
    .meta({ id: 'FeePrices', example: prices }),
) {}

export class FeeRemovalQuery extends createZodDto(
  z.strictObject({ version: field.integer(0, 2 ** 31 - 1, z.coerce.number).optional() }),
) {}

export function toFeeSchedule({
  version,
  type,
  currency,
  fixedMinor,
  basisPoints,
  minMinor,
  maxMinor,
}: FeeSchedule): FeeScheduleDto {
  const shownOrNull = (minor: bigint | null): string | null =>
    minor === null ? null : formatAmount(minor, currency);
  return {
    type,
    currency,
    fixed: formatAmount(fixedMinor, currency),
    basisPoints,
    min: shownOrNull(minMinor),
    max: shownOrNull(maxMinor),
    version,
  };
}
