import { countrySpecs, isValidBIC, validateIBAN, ValidationErrorsIBAN } from 'ibantools';
import { withAsciiDigits } from '@app/money';

/** An IBAN or a BIC, without what a letter or another app puts around it. */
export function compact(typed: string): string {
  return withAsciiDigits(typed)
    .toUpperCase()
    .replace(/[\s\p{Pd}\p{Cf}.]/gu, '')
    .replace(/^IBAN:?/, '');
}

/** The API's code for what is wrong with it. */
export function ibanFault(typed: string): 'not_an_iban' | 'iban_checksum' | undefined {
  const { valid, errorCodes } = validateIBAN(compact(typed));
  if (valid) return undefined;
  const checksums = [
    ValidationErrorsIBAN.WrongIBANChecksum,
    ValidationErrorsIBAN.WrongAccountBankBranchChecksum,
  ];
  return errorCodes.every((code) => checksums.includes(code)) ? 'iban_checksum' : 'not_an_iban';
}

/** Whether typing more could not make it right. */
export function isIbanFinished(typed: string): boolean {
  const iban = compact(typed);
  return iban.length >= (countrySpecs[iban.slice(0, 2)]?.chars ?? 2);
}

export const isBic = (typed: string): boolean => isValidBIC(compact(typed));
