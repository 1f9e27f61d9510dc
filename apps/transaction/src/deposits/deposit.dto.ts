import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { field, isCustomerNumber, NO_CUSTOMER_NUMBER } from '@app/platform';
import { money, paymentExample, reference, withMinorUnits } from '../creation/creation.dto';

const MAX_TYPED_NUMBER_LENGTH = 140;

export class DepositDto extends createZodDto(
  z
    .strictObject({
      customerNumber: field.typedCustomerNumber.pipe(field.verbatim(0, MAX_TYPED_NUMBER_LENGTH)),
      ...money,
      reference,
      source: field
        .text(64)
        .meta({
          description:
            'One of `Transaction__PaymentSources`, within which the reference is unique. ' +
            'A reference with no source collides with all.',
        })
        .optional(),
      onRefusal: field
        .choice(['Suspense'])
        .meta({ description: 'Books money that cannot be credited, for any customer number, to `Suspense`.' })
        .optional(),
    })
    .refine(({ customerNumber, onRefusal }) => onRefusal !== undefined || isCustomerNumber(customerNumber), {
      path: ['customerNumber'],
      ...NO_CUSTOMER_NUMBER,
      // Beside the faults of other fields too.
      when: ({ value }) =>
        typeof (value as { customerNumber?: unknown } | undefined)?.customerNumber === 'string',
    })
    .transform(withMinorUnits)
    .meta({ id: 'Deposit', example: paymentExample }),
) {}
