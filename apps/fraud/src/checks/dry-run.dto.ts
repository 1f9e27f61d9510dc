import { z } from 'zod';
import { CHECKED_TYPES, VERDICTS } from '@app/contracts';
import { createZodDto, field, shown, toMinor } from '@app/platform';

export class DryRunDto extends createZodDto(
  z
    .strictObject({
      type: field.choice(CHECKED_TYPES).optional(),
      customerNumber: field.customerNumber,
      receiverCustomerNumber: field.customerNumber.optional(),
      name: field.optionalText.meta({ description: "Of a withdrawal's account, or of a deposit's payer." }),
      account: field.optionalText.meta({ description: 'It counts as one that has never been paid.' }),
      amount: field.amount,
      currency: field.currency,
      ipAddress: field.address.nullish(),
      at: field.time.nullish(),
    })
    .transform((typed, context) => ({
      ...typed,
      amountMinor: toMinor(typed.amount, typed.currency, context),
    }))
    .meta({ id: 'DryRun', example: { customerNumber: '48291736', amount: '250.00', currency: 'USD' } }),
) {}

export class JudgementDto extends createZodDto(
  z.object({ verdict: z.enum(VERDICTS), ruleId: shown.id.nullable() }).meta({
    id: 'Judgement',
    example: { verdict: 'Review', ruleId: '019b3a50-4d86-7a19-b2c7-1e5f0a8d3c64' },
  }),
) {}
