import type { Leg, SystemAccount } from '@app/contracts';
import type { Intent } from './transaction.intent';

export function inAccount(account: SystemAccount, intent: Intent, amountMinor: bigint): Leg {
  const { currency, senderCustomerNumber, receiverId, receiverCustomerNumber } = intent;
  const counterparty = senderCustomerNumber ?? (receiverId === null ? null : receiverCustomerNumber);
  return { account, currency, amountMinor, counterparty };
}

/** The sender's leg, or the account's if there is no sender. */
export function debit(intent: Intent, amountMinor = intent.amountMinor): Leg {
  const { senderId: customerId, account, currency, receiverCustomerNumber: counterparty } = intent;
  if (customerId === null) return inAccount(account ?? 'Settlement', intent, -amountMinor);
  return { customerId, currency, amountMinor: -amountMinor, counterparty };
}

export function credit(intent: Intent, amountMinor = intent.amountMinor): Leg {
  const { receiverId: customerId, account, currency, senderCustomerNumber: counterparty } = intent;
  if (customerId === null) return inAccount(intent.toAccount ?? account ?? 'Settlement', intent, amountMinor);
  return { customerId, currency, amountMinor, counterparty };
}

/** Entries of their own. `amountMinor` is negative for a fee that is given back. */
export function feeLegs(
  currency: string,
  customerId: string | null,
  counterparty: string | null,
  amountMinor: bigint,
): Leg[] {
  if (amountMinor === 0n || customerId === null) return [];
  return [
    { customerId, currency, amountMinor: -amountMinor, counterparty: null, type: 'Fee' },
    { account: 'Fees', currency, amountMinor, counterparty, type: 'Fee' },
  ];
}

export function straightLegs(intent: Intent): Leg[] {
  const { currency, senderId, senderCustomerNumber, feeMinor } = intent;
  return [
    debit(intent),
    credit(intent),
    ...feeLegs(currency, senderId, senderCustomerNumber, feeMinor ?? 0n),
  ];
}

/** Money must not leave for a bank while its owner owes the operator any. */
export function withdrawalLegs(intent: Intent): Leg[] {
  return straightLegs(intent).map((leg) => (leg.customerId ? { ...leg, unlessInDebt: true } : leg));
}

/** The legs in `toCurrency`, if there is one. `sign` is that of the customer's. */
export function secondCurrencyLegs(intent: Intent, customerId: string | null, sign: 1n | -1n): Leg[] {
  const { toCurrency: currency, toAmountMinor, account } = intent;
  if (currency === null || toAmountMinor === null || account === null || customerId === null) return [];
  return [
    { ...inAccount(account, intent, -sign * toAmountMinor), currency },
    { customerId, currency, amountMinor: sign * toAmountMinor, counterparty: null, opensWallet: true },
  ];
}
