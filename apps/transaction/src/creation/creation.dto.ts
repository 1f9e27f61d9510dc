import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { field, toMinor } from '@app/platform';

const money = { amount: field.amount, currency: field.currency, description: field.optionalText };

function withMinorUnits<Typed extends { amount: string | number; currency: string }>(
  typed: Typed,
  context: z.RefinementCtx,
): Typed & { amountMinor: bigint } {
  return Object.assign(typed, { amountMinor: toMinor(typed.amount, typed.currency, context) });
}

export class TransferDto extends createZodDto(
  z
    .strictObject({ receiverCustomerNumber: field.customerNumber, ...money })
    .transform(withMinorUnits)
    .meta({
      id: 'Transfer',
      example: { receiverCustomerNumber: '48291736', amount: '12.50', currency: 'USD', description: 'Lunch' },
    }),
) {}

/** A deposit or a withdrawal: money that crosses the platform's edge. */
export class PaymentDto extends createZodDto(
  z
    .strictObject({
      customerNumber: field.customerNumber,
      ...money,
      reference: field
        .text()
        .meta({ description: 'Unique per type. A repeat, by any caller, moves nothing.' }),
    })
    .transform(withMinorUnits)
    .meta({
      id: 'Payment',
      example: {
        customerNumber: '48291736',
        amount: '100.00',
        currency: 'USD',
        reference: 'bank-2026-000123',
      },
    }),
) {}
