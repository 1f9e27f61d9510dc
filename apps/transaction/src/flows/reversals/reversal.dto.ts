import { z } from 'zod';
import { createZodDto, field } from '@app/platform';
import { force } from '../../engine/creation/creation.dto';

export class ReversalDto extends createZodDto(
  z
    .strictObject({
      reason: field.text(),
      amount: field.amount
        .meta({
          description: 'By default, all that is left. It needs an `Idempotency-Key`.',
          example: '12.50',
        })
        .optional(),
      reversedAmount: field.amountOrZero
        .meta({
          description:
            "The original's, as you read it. If a colleague has reversed more since, nothing moves.",
          example: '0.00',
        })
        .optional(),
      force,
      refundFee: z
        .boolean({ error: 'must be true or false' })
        .meta({
          description:
            'Also gives back all of its fee, unless that has been done. If none of the amount is left, it gives back only that.',
        })
        .optional(),
    })
    .meta({ id: 'Reversal', example: { reason: 'Sent in error' } }),
) {}

export class BankReversalDto extends createZodDto(
  z.strictObject({ reference: field.text(), reason: field.text(), amount: field.amount.optional() }),
) {}
