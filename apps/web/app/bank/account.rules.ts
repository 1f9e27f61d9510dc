import { countrySpecs, validateIBAN, ValidationErrorsIBAN } from 'ibantools';
import { withAsciiDigits } from '@app/money';

/** An IBAN or a BIC, without what a letter or another app puts around it. */
export function compact(typed: string): string {
  return withAsciiDigits(typed)
    .toUpperCase()
    .replace(/[\s\p{Pd}\p{Cf}.]/gu, '')
    .replace(/^IBAN:?/, '');
}

/** The API's code for what is wrong with it. Like the API, it leaves a country's own check digits to the bank. */
export function ibanFault(typed: string): 'not_an_iban' | 'iban_checksum' | undefined {
  const iban = compact(typed);
  if (!/^[A-Z]{2}\d{2}[A-Z\d]+$/.test(iban) || iban.length !== lengthOf(iban)) return 'not_an_iban';
  return validateIBAN(iban).errorCodes.includes(ValidationErrorsIBAN.WrongIBANChecksum)
    ? 'iban_checksum'
    : undefined;
}

/** Whether typing more could not make it right. */
export function isIbanFinished(typed: string): boolean {
  const iban = compact(typed);
  return iban.length >= (lengthOf(iban) ?? 2);
}

const lengthOf = (iban: string): number | undefined => countrySpecs[iban.slice(0, 2)]?.chars;

export const isBic = (typed: string): boolean =>
  /^[A-Z\d]{4}[A-Z]{2}[A-Z\d]{2}(?:[A-Z\d]{3})?$/.test(compact(typed));
