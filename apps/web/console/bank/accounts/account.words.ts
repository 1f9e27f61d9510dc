import { formatDate, formatMoney } from '../../../shared';
import type { BankAccount } from '../bank.queries';

/** What customers are shown. */
const LABELS = {
  currency: 'Currency',
  holderName: 'Account holder',
  iban: 'IBAN',
  accountNumber: 'Account number',
  bic: 'BIC',
  routingNumber: 'Routing number',
  takesTopUps: 'Takes top-ups',
};
const NAMES = Object.keys(LABELS) as (keyof typeof LABELS)[];

function valueWords(value: string | boolean | null): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  return value ?? '';
}

export function accountFacts(account: BankAccount): Record<string, string> {
  const { paysOut, openingBalance, openingDate, currency } = account;
  return {
    ...Object.fromEntries(NAMES.map((name) => [LABELS[name], valueWords(account[name])])),
    'Pays out': valueWords(paysOut),
    Opening: `${formatMoney(openingBalance, currency)} at the start of ${formatDate(openingDate)}`,
  };
}

/** What a change that waits would put in their place. */
export function changeFacts({ waitingChange }: BankAccount): Record<string, string> {
  return Object.fromEntries(
    NAMES.flatMap((name) => {
      const value = waitingChange?.[name];
      return value === undefined ? [] : [[`${LABELS[name]}, once approved`, valueWords(value) || 'None']];
    }),
  );
}
