import { z } from 'zod';
import { createZodDto, field } from '@app/platform';
import { maxFee, money, withMaxFee } from '../../engine/creation/creation.dto';

export class TransferDto extends createZodDto(
  z
    .strictObject({ receiverCustomerNumber: field.customerNumber, ...money, maxFee })
    .transform(withMaxFee)
    .meta({
      id: 'Transfer',
      example: { receiverCustomerNumber: '48291736', amount: '12.50', currency: 'USD', description: 'Lunch' },
    }),
) {}
