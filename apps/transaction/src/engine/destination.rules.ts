import { invalidField } from '@app/platform';

/** Any text may name an account. But one with the form and length of its country's IBAN is meant as one. */
export async function mistypedIbanOf(destination: string): Promise<Error | undefined> {
  const { countrySpecs, validateIBAN, ValidationErrorsIBAN } = await import('ibantools');
  const iban = destination
    .toUpperCase()
    .replace(/[\s\p{Pd}\p{Cf}.]/gu, '')
    .replace(/^IBAN:?/, '');
  if (!/^[A-Z]{2}\d{2}[A-Z\d]+$/.test(iban) || countrySpecs[iban.slice(0, 2)]?.chars !== iban.length)
    return undefined;
  if (!validateIBAN(iban).errorCodes.includes(ValidationErrorsIBAN.WrongIBANChecksum)) return undefined;
  return invalidField(
    'destination',
    'iban_checksum',
    'is an IBAN with a mistake in it: its check digits do not match',
  );
}
