import { z } from 'zod';
import { createZodDto, field } from '@app/platform';
import { preferenceFields } from '../customers/preference.fields';
import { profileFields } from '../customers/profile.fields';

const description = 'What is left out stays as it is. Null removes the last name or the phone.';

const ownFields = z
  .strictObject({
    ...profileFields,
    lastName: profileFields.lastName.transform((name) => (name === null ? '' : name)),
  })
  .partial()
  .extend({ version: field.version });

export class OwnCorrectionDto extends createZodDto(
  ownFields
    .extend(preferenceFields)
    .prefault({})
    .meta({ id: 'OwnCorrection', description, example: { phoneNumber: '+12025550123' } }),
) {}

export class CorrectionDto extends createZodDto(
  ownFields.extend({ email: field.email.optional(), reason: field.text() }).meta({
    id: 'Correction',
    description,
    example: { lastName: 'Byron', reason: 'Saw the marriage certificate' },
  }),
) {}
