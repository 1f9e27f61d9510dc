import type { Leg, SystemAccount } from '@app/contracts';
import type { Intent, Outcome } from './transaction.tables';

function inAccount(account: SystemAccount, intent: Intent, amountMinor: bigint): Leg {
  const { currency, senderCustomerNumber, receiverId, receiverCustomerNumber } = intent;
  const counterparty = senderCustomerNumber ?? (receiverId === null ? null : receiverCustomerNumber);
  return { account, currency, amountMinor, counterparty };
}

/** The sender's leg, or the account's if there is no sender. */
function debit(intent: Intent, amountMinor = intent.amountMinor): Leg {
  const { senderId: customerId, account, currency, receiverCustomerNumber: counterparty } = intent;
  if (customerId === null) return inAccount(account ?? 'Settlement', intent, -amountMinor);
  return { customerId, currency, amountMinor: -amountMinor, counterparty };
}

function credit(intent: Intent, amountMinor = intent.amountMinor): Leg {
  const { receiverId: customerId, account, currency, senderCustomerNumber: counterparty } = intent;
  if (customerId === null) return inAccount(account ?? 'Settlement', intent, amountMinor);
  return { customerId, currency, amountMinor, counterparty };
}

/** Entries of their own. `amountMinor` is negative for a fee that is given back. */
function feeLegs(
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

export function depositLegs(intent: Intent): Leg[] {
  if (intent.onRefusal === null) return straightLegs(intent);
  const isUnknown = intent.receiverId === null;
  return [
    debit(intent),
    isUnknown ? inAccount('Suspense', intent, intent.amountMinor) : { ...credit(intent), orSuspense: true },
  ];
}

/**
 * Its sides are the original's, swapped. `Suspense` stands in for the customer for what is still there of a deposit,
 * for what a bank has moved beyond the remainder, and with `onRefusal` for a wallet that is closed.
 */
export function reversalLegs(intent: Intent): Leg[] {
  const { amountMinor, suspenseMinor, excessMinor, currency, receiverId, receiverCustomerNumber, feeMinor } =
    intent;
  const fromSuspenseMinor = intent.account === null ? -(suspenseMinor ?? 0n) : 0n;
  const standInMinor = fromSuspenseMinor + (excessMinor ?? 0n);
  const restMinor = amountMinor - standInMinor;
  const legs =
    receiverId === null
      ? [debit(intent, restMinor), inAccount('Suspense', intent, -standInMinor), credit(intent)]
      : [debit(intent), inAccount('Suspense', intent, standInMinor), credit(intent, restMinor)];
  return [...legs, ...feeLegs(currency, receiverId, receiverCustomerNumber, -(feeMinor ?? 0n))]
    .filter((leg) => leg.amountMinor !== 0n)
    .map((leg) => (intent.onRefusal && leg.customerId ? { ...leg, orSuspense: true } : leg));
}

/** Where a leg of a completed transaction went: to whom it names, unless their wallet could not take it. */
export function postedPartyOf(leg: Leg, { suspenseReason }: Outcome): Pick<Leg, 'customerId' | 'account'> {
  const isDiverted =
    leg.orSuspense && suspenseReason !== null && suspenseReason !== 'amount_exceeds_remainder';
  return isDiverted ? { account: 'Suspense' } : leg;
}
