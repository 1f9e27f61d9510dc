import { z } from 'zod';
import { createZodDto, field, issue } from '@app/platform';
import { preferenceFields } from '../customers/preference.fields';
import { profileFields } from '../customers/profile.fields';
import { isCommonPassword, SHORTEST_PASSWORD } from './password.rules';

export class RegistrationDto extends createZodDto(
  z
    .strictObject({
      firstName: profileFields.firstName,
      lastName: profileFields.lastName
        .transform((name) => name ?? '')
        .meta({ description: 'Left out by a person with one name.' }),
      email: field.email,
      password: field
        .verbatim(SHORTEST_PASSWORD, 128)
        .refine(
          (password) => !isCommonPassword(password),
          issue('common_password', 'is one of the commonest passwords: choose another'),
        )
        .meta({ format: 'password' }),
      confirmPassword: z.string().nullish(),
      phoneNumber: profileFields.phoneNumber,
      ...preferenceFields,
    })
    .refine(({ password, confirmPassword }) => (confirmPassword ?? password) === password, {
      path: ['confirmPassword'],
      ...issue('differs', 'must be the same as password', { other: 'password' }),
    })
    .meta({
      id: 'Registration',
      example: {
        firstName: 'Example',
        lastName: 'Customer',
        email: 'someone@example.com',
        password: 'a long pass phrase',
      },
    }),
) {}

export class LinkingDto extends createZodDto(
  z
    .strictObject({ ...profileFields, ...preferenceFields })
    .partial()
    .prefault({})
    .meta({
      id: 'Linking',
      description: "A name is taken from here only if the login's is missing or cannot be used.",
      example: { phoneNumber: '+12025550123' },
    }),
) {}
