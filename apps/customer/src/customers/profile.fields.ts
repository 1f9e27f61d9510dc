import type { z } from 'zod';
import { field, issue } from '@app/platform';
import { readPhoneNumber } from './phone-number.rules';

/** Keycloak refuses these in a name. Saying so here spares the caller a half-made registration. */
const NOT_IN_NAMES = '<>&"$%!#?§;*~/\\|^=[]{}()';

function asName(text: z.ZodString): z.ZodString {
  return text
    .refine(
      (name) => !/[\p{Cc}\u2028\u2029]/u.test(name),
      issue('not_one_line', 'must be one line, with no control characters'),
    )
    .refine(
      (name) => !Array.from(NOT_IN_NAMES).some((character) => name.includes(character)),
      issue('forbidden_characters', `must not contain any of ${NOT_IN_NAMES}`, { characters: NOT_IN_NAMES }),
    );
}

/** What people type of themselves. Null or blank is no last name, or no phone. */
export const profileFields = {
  firstName: asName(field.name(1, 100)),
  lastName: asName(field.name(0, 100)).nullish(),
  phoneNumber: field
    .reading(readPhoneNumber, 'must have 7 to 15 digits, after an optional +', 'not_a_phone_number', {
      min: 7,
      max: 15,
    })
    .nullish(),
};
