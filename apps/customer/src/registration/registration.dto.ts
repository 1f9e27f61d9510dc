import { createZodDto } from 'nestjs-zod';
import { z } from 'zod';
import { field } from '@app/platform';
import { email } from '../customers/customer.dto';

/** Keycloak refuses these in a name. Saying so here spares the caller a half-made registration. */
const NOT_IN_NAMES = '<>&"$%!#?§;*~/\\|^=[]{}()';

const name = field
  .text(100)
  .refine((text) => !/[\p{Cc}\u2028\u2029]/u.test(text), 'must be one line, with no control characters')
  .refine(
    (text) => !Array.from(NOT_IN_NAMES).some((character) => text.includes(character)),
    `must not contain any of ${NOT_IN_NAMES}`,
  );

function readPhoneNumber(text: string): string | null | undefined {
  return text === '' ? null : /^\+?\d{7,15}$/.exec(text.replace(/[\s\p{Pd}()./]/gu, ''))?.[0];
}

export class RegistrationDto extends createZodDto(
  z
    .strictObject({
      firstName: name,
      lastName: name,
      email,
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
