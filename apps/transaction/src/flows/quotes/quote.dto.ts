import { z } from 'zod';
import { SENT_TYPES } from '@app/contracts';
import { createZodDto, field, issue } from '@app/platform';
import { withMinorUnits } from '../../engine/creation/creation.dto';

export class QuoteRequestDto extends createZodDto(
  z
    .strictObject({
      type: field.choice(SENT_TYPES).meta({ description: 'By default `Transfer`.' }).optional(),
      receiverCustomerNumber: field.customerNumber.optional(),
      destination: field.text().meta({ description: "A withdrawal's, to have it checked." }).optional(),
      amount: field.amount,
      currency: field.currency,
    })
    .refine(
      ({ type, receiverCustomerNumber }) => type !== 'Withdrawal' || receiverCustomerNumber === undefined,
      {
        path: ['receiverCustomerNumber'],
        ...issue('not_allowed', 'is only for a transfer'),
      },
    )
    .transform(withMinorUnits)
    .meta({
      id: 'QuoteRequest',
      example: { receiverCustomerNumber: '48291736', amount: '12.50', currency: 'USD' },
    }),
) {}

export class QuoteDto extends createZodDto(
  z
    .object({
      receiverName: z
        .string()
        .nullable()
        .meta({ description: 'The first name and the initial of the last.' }),
      fee: z.string(),
      total: z.string(),
      maxAmount: z.string().nullable().meta({
        description:
          'The most that your available balance covers with its fee. Null while the ledger is out of reach.',
      }),
    })
    .meta({
      id: 'Quote',
      example: { receiverName: 'Second C.', fee: '0.44', total: '12.94', maxAmount: '85.96' },
    }),
) {}
