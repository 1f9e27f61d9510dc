import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { field } from '@app/platform';
import { readPhoneNumber } from './phone-number.rules';

/** Keycloak refuses these in a name. Saying so here spares the caller a half-made registration. */
const NOT_IN_NAMES = '<>&"$%!#?§;*~/\\|^=[]{}()';

function asName(text: z.ZodString): z.ZodString {
  return text
    .refine((name) => !/[\p{Cc}\u2028\u2029]/u.test(name), 'must be one line, with no control characters')
    .refine(
      (name) => !Array.from(NOT_IN_NAMES).some((character) => name.includes(character)),
      `must not contain any of ${NOT_IN_NAMES}`,
    );
}

export class RegistrationDto extends createZodDto(
  z
    .strictObject({
      firstName: asName(field.text(100)),
      lastName: asName(field.verbatim(0, 100, z.string().trim()))
        .nullish()
        .transform((name) => name ?? '')
        .meta({ description: 'Left out by a person with one name.' }),
      email: field.email,
      password: field.verbatim(8, 128).meta({ format: 'password' }),
      confirmPassword: z.string().nullish(),
      phoneNumber: field.reading(readPhoneNumber, 'must have 7 to 15 digits, after an optional +').nullish(),
    })
    .refine(({ password, confirmPassword }) => (confirmPassword ?? password) === password, {
      path: ['confirmPassword'],
      error: 'must be the same as password',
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
