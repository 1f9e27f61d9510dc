import { digitsOf } from '@app/money';
import { t } from '../../shared';

/** In two groups of four, as it is read aloud. */
export function spacedNumber(customerNumber: string): string {
  return `${customerNumber.slice(0, 4)}\u00a0${customerNumber.slice(4)}`;
}

export function nameOr(name: string | null, customerNumber: string): string {
  return name ?? t('common.customerNumber', { number: spacedNumber(customerNumber) });
}

export function initialsOf(name: string): string {
  const letters = name.split(/\s+/).map((word) => /\p{L}\p{M}*/u.exec(word)?.[0] ?? '');
  return (letters.length > 1 ? `${letters[0] ?? ''}${letters.at(-1) ?? ''}` : letters.join('')).toUpperCase();
}

export function numberProblem(typed: string, ownNumber: string): string | null {
  if (!/^\d{8}$/.test(digitsOf(typed))) return t('common.enter8DigitsTheir');
  return digitsOf(typed) === ownNumber ? t('common.thisYourOwnNumber') : null;
}
