import { z } from 'zod';
import { createZodDto, pageOf, shown } from '@app/platform';

const secondFactor = z
  .object({
    id: z.string(),
    label: z.string().nullable().meta({ description: 'What the customer called the device.' }),
    createdAt: shown.time,
  })
  .meta({
    id: 'SecondFactor',
    example: {
      id: '5b0c7a1e-3f52-4d0b-9a67-1c2e8d4f6a90',
      label: 'My phone',
      createdAt: '2026-01-31T09:30:00.000Z',
    },
  });

export class SecondFactorPageDto extends createZodDto(pageOf(secondFactor)) {}

export class VerificationDto extends createZodDto(
  z
    .object({ outcome: z.enum(['Sent', 'AlreadyVerified', 'TooOften']) })
    .meta({ id: 'VerificationOutcome', example: { outcome: 'Sent' } }),
) {}

export class PasswordAgeDto extends createZodDto(
  z
    .object({ changedAt: shown.time.nullable().meta({ description: 'Null for a login with no password.' }) })
    .meta({ id: 'PasswordAge', example: { changedAt: '2026-01-31T09:30:00.000Z' } }),
) {}
