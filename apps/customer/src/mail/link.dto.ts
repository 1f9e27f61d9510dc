import { z } from 'zod';
import { createZodDto, field } from '@app/platform';

export const ACCEPTED = {
  detail: 'If this email belongs to an account that needs a link, one is on its way.',
};

export class LinkRequestDto extends createZodDto(
  z
    .strictObject({ email: field.email })
    .meta({ id: 'LinkRequest', example: { email: 'someone@example.com' } }),
) {}

export class LinkAcceptedDto extends createZodDto(
  z.object({ detail: z.string() }).meta({ id: 'LinkAccepted', example: ACCEPTED }),
) {}
