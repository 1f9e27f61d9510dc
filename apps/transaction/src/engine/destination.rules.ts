import { ibanIn, passesChecksum, WRONG_CHECKSUM } from '@app/contracts';
import { invalidField } from '@app/platform';

/** Any text may name an account. But one with the form and length of its country's IBAN is meant as one. */
export function mistypedIbanOf(destination: string): Error | undefined {
  const iban = ibanIn(destination);
  if (!iban || passesChecksum(iban)) return undefined;
  return invalidField('destination', ...WRONG_CHECKSUM);
}
