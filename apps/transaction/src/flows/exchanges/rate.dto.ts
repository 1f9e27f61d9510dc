import { z } from 'zod';
import { createZodDto, field, pageOf, shown } from '@app/platform';
import type { RateRow } from './exchange.tables';

const MOST_MARGIN_BASIS_POINTS = 5_000;

const example = {
  id: '019b3a6e-0c7d-7b41-8e95-2a4d6f1c9b30',
  currency: 'EUR',
  base: 'USD',
  rate: '0.9',
  marginBasisPoints: 100,
  validUntil: '2026-02-01T09:00:00.000Z',
  status: 'Active',
  setBy: '3d5e8f10-6b2a-4c97-b1e4-7a9c0d2f5e38',
  setAt: '2026-01-31T09:00:00.000Z',
  approvedBy: null,
};

const rate = z
  .object({
    id: shown.id,
    currency: z.string(),
    base: z.string(),
    rate: z.string().meta({ description: 'Units of `currency` for one of `base`.' }),
    marginBasisPoints: shown.integer,
    validUntil: shown.time,
    status: z
      .enum(['Active', 'Waiting', 'Expired'])
      .meta({ description: 'One against a former base is `Expired` too.' }),
    setBy: z.string(),
    setAt: shown.time,
    approvedBy: z.string().nullable(),
  })
  .meta({ id: 'ExchangeRate', example });

export class RateDto extends createZodDto(rate) {}

export class RatePageDto extends createZodDto(
  pageOf(rate)
    .extend({ base: z.string().meta({ description: 'The first of `Wallet__Currencies`.' }) })
    .meta({ id: 'ExchangeRates', example: { items: [example], nextCursor: null, base: 'USD' } }),
) {}

export class RateParam extends createZodDto(z.object({ currency: field.currency })) {}

const decimal = field.reading(
  (text) => (/[1-9]/.test(text) ? /^0*(\d{1,12}(?:\.\d{1,12})?)$/.exec(text)?.[1] : undefined),
  'must be a decimal above zero, such as "0.92", with a point and at most 12 digits on each side',
  'not_a_rate',
);

export class RateTermsDto extends createZodDto(
  z
    .strictObject({
      rate: z
        .union([z.string(), z.number()])
        .transform(String)
        .pipe(decimal)
        .meta({ description: 'Units of this currency for one of the base.' }),
      marginBasisPoints: field.integer(0, MOST_MARGIN_BASIS_POINTS),
      validUntil: field.time.meta({ description: 'At most 7 days from now.' }),
      reason: field.optionalText,
    })
    .meta({
      id: 'ExchangeRateTerms',
      example: { rate: example.rate, marginBasisPoints: 100, validUntil: example.validUntil },
    }),
) {}

export class RateDecisionDto extends createZodDto(
  z
    .strictObject({
      id: field.id
        .meta({ description: 'Of the rate that you read. If another waits by now, nothing changes.' })
        .optional(),
      reason: field.optionalText,
    })
    .prefault({})
    .meta({ id: 'ExchangeRateDecision', example: { id: example.id, reason: "Checked against the bank's" } }),
) {}

export function toRate(row: RateRow, presentBase: string): RateDto {
  const { id, currency, base, marginBasisPoints, setBy, approvedBy } = row;
  const live = row.status === 'Waiting' ? 'Waiting' : 'Active';
  return {
    id,
    currency,
    base,
    rate: row.rate,
    marginBasisPoints,
    validUntil: row.validUntil.toISOString(),
    status: base === presentBase && row.validUntil > new Date() ? live : 'Expired',
    setBy,
    setAt: row.setAt.toISOString(),
    approvedBy,
  };
}
