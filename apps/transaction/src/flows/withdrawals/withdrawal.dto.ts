import { z } from 'zod';
import { createZodDto, field } from '@app/platform';
import { money, paymentExample, reference, withMinorUnits } from '../../engine/creation/creation.dto';

export class WithdrawalDto extends createZodDto(
  z
    .strictObject({ customerNumber: field.customerNumber, ...money, reference })
    .transform(withMinorUnits)
    .meta({ id: 'Payment', example: paymentExample }),
) {}
