import { z } from 'zod';
import { bankAccountFields } from '@app/contracts';
import { createZodDto, field, issue } from '@app/platform';
import { maxFee, money, withMaxFee } from '../../engine/creation/creation.dto';

export class PayoutDto extends createZodDto(
  z
    .strictObject({
      ...money,
      destination: field
        .text()
        .meta({
          description:
            "Where to pay it, in the terms of the operator's bank. An IBAN must pass its checksum.",
        })
        .optional(),
      account: z
        .strictObject({
          name: field.name(1, 70),
          iban: bankAccountFields.iban,
          bic: bankAccountFields.bic.nullish(),
        })
        .meta({ description: 'The other way to give a `destination`.' })
        .optional(),
      maxFee,
    })
    .refine(({ destination, account }) => destination ?? account, {
      path: ['destination'],
      ...issue('required', 'is required'),
    })
    .refine(({ destination, account }) => !destination || !account, {
      path: ['account'],
      error: 'cannot stand beside destination',
    })
    .transform(withMaxFee)
    .meta({
      id: 'Payout',
      example: { amount: '50.00', currency: 'USD', destination: 'DE89370400440532013000' },
    }),
) {}

export class SettlementDto extends createZodDto(
  z
    .strictObject({ reference: field.text().meta({ description: "The bank's." }) })
    .meta({ id: 'Settlement', example: { reference: 'bank-2026-000456' } }),
) {}

export class PayoutFailureDto extends createZodDto(
  z
    .strictObject({
      reason: field.text().meta({ description: 'For staff and the audit trail.' }),
      failureReason: field.optionalText.meta({
        description: "The bank's reason, in words that the customer is shown.",
      }),
    })
    .meta({
      id: 'PayoutFailure',
      example: { reason: 'Returned with AC01', failureReason: 'The account does not exist' },
    }),
) {}
