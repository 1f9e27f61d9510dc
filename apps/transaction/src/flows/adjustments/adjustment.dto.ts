import { z } from 'zod';
import { createZodDto, field } from '@app/platform';
import { force, money, reference, withMinorUnits } from '../../engine/creation/creation.dto';

export class AdjustmentDto extends createZodDto(
  z
    .strictObject({
      customerNumber: field.customerNumber,
      direction: field.choice(['Credit', 'Debit']).meta({ description: "Of the customer's wallet." }),
      ...money,
      reference,
      reason: field
        .text()
        .meta({ description: 'Only staff see it. The customer sees the description and the reference.' }),
      force,
    })
    .transform(withMinorUnits)
    .meta({
      id: 'Adjustment',
      example: {
        customerNumber: '48291736',
        direction: 'Credit',
        amount: '5.00',
        currency: 'USD',
        reference: 'case-2026-0042',
        reason: 'Debt written off',
      },
    }),
) {}
