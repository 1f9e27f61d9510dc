import { field, issue } from '@app/platform';
import type * as IbanTools from 'ibantools' with { 'resolution-mode': 'import' };
import { createRequire } from 'node:module';

// It has a CommonJS build, but types only for its ES module.
const { countrySpecs, isSEPACountry, validateIBAN, ValidationErrorsIBAN } = createRequire(__filename)(
  'ibantools',
) as typeof IbanTools;

/** The IBAN that a text is meant as, if it has the form and length of its country's. Its check digits may be wrong. */
export function ibanIn(text: string): string | undefined {
  const iban = text
    .toUpperCase()
    .replace(/[\s\p{Pd}\p{Cf}.]/gu, '')
    .replace(/^IBAN:?/, '');
  return /^[A-Z]{2}\d{2}[A-Z\d]+$/.test(iban) && countrySpecs[iban.slice(0, 2)]?.chars === iban.length
    ? iban
    : undefined;
}

export const passesChecksum = (iban: string): boolean =>
  !validateIBAN(iban).errorCodes.includes(ValidationErrorsIBAN.WrongIBANChecksum);

export const isSepaIban = (iban: string): boolean => passesChecksum(iban) && isSEPACountry(iban.slice(0, 2));

export const WRONG_CHECKSUM = [
  'iban_checksum',
  'is an IBAN with a mistake in it: its check digits do not match',
] as const;

export const bankAccountFields = {
  iban: field
    .reading(ibanIn, 'must be an IBAN, such as DE89 3704 0044 0532 0130 00', 'not_an_iban')
    .refine(passesChecksum, issue(...WRONG_CHECKSUM)),
  bic: field.reading(
    (text) =>
      /^[A-Z\d]{4}[A-Z]{2}[A-Z\d]{2}(?:[A-Z\d]{3})?$/.exec(text.replace(/\s/g, '').toUpperCase())?.[0],
    'must be a BIC of 8 or 11 letters and digits',
    'not_a_bic',
  ),
};
