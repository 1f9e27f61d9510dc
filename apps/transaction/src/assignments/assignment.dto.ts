import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { field } from '@app/platform';

export class AssignmentDto extends createZodDto(
  z.strictObject({ customerNumber: field.customerNumber, reason: field.text() }).meta({
    id: 'Assignment',
    example: { customerNumber: '48291736', reason: 'The payer confirmed the number' },
  }),
) {}
