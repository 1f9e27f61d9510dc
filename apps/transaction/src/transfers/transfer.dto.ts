import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { field } from '@app/platform';
import { money, withMinorUnits } from '../creation/creation.dto';

export class TransferDto extends createZodDto(
  z
    .strictObject({ receiverCustomerNumber: field.customerNumber, ...money })
    .transform(withMinorUnits)
    .meta({
      id: 'Transfer',
      example: { receiverCustomerNumber: '48291736', amount: '12.50', currency: 'USD', description: 'Lunch' },
    }),
) {}
