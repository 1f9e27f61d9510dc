import { z } from 'zod';
import { createZodDto, field } from '@app/platform';
import { force } from '../../engine/creation/creation.dto';

export class AssignmentDto extends createZodDto(
  z.strictObject({ customerNumber: field.customerNumber, reason: field.text(), force }).meta({
    id: 'Assignment',
    example: { customerNumber: '48291736', reason: 'The payer confirmed the number' },
  }),
) {}
