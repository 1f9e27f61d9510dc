import type { Leg, RefusalCode } from '@app/contracts';
import type { Diversion, Intent } from '../../engine/transaction.intent';
import { defineKind } from '../../engine/transaction.kinds';
import { credit, debit, feeLegs, inAccount, secondCurrencyLegs } from '../../engine/transaction.legs';

/** An officer undoes a completed transaction, or a part of it. */
export const REVERSAL = defineKind({
  name: 'Reversal',
  type: 'Reversal',
  legs,
  terms: ['originalId', 'askedMinor', 'reason', 'isForced', 'refundsFee'],

  isDiscreet: true,
  isFinal: true,
});

/** A payment adapter reports a chargeback or a returned payout. */
export const BANK_REVERSAL = defineKind({
  ...REVERSAL,
  name: 'BankReversal',
  terms: ['originalId', 'askedMinor', 'reason', 'reference'],
  diversion,
  isMovedByBank: true,
});

/**
 * Its sides are the original's, swapped. `Suspense` stands in for the customer for what is still there of a deposit,
 * for what a bank has moved beyond the remainder, and with `onRefusal` for a wallet that is closed.
 */
function legs(intent: Intent): Leg[] {
  const { amountMinor, suspenseMinor, excessMinor, currency, receiverId, receiverCustomerNumber, feeMinor } =
    intent;
  const fromSuspenseMinor = intent.account === null ? -(suspenseMinor ?? 0n) : 0n;
  const standInMinor = fromSuspenseMinor + (excessMinor ?? 0n);
  const restMinor = amountMinor - standInMinor;
  const sides =
    receiverId === null
      ? [debit(intent, restMinor), inAccount('Suspense', intent, -standInMinor), credit(intent)]
      : [debit(intent), inAccount('Suspense', intent, standInMinor), credit(intent, restMinor)];
  return [
    ...sides,
    ...secondCurrencyLegs(intent, receiverId, -1n),
    ...feeLegs(currency, receiverId, receiverCustomerNumber, -(feeMinor ?? 0n)),
  ]
    .filter((leg) => leg.amountMinor !== 0n)
    .map((leg) => (intent.onRefusal && leg.customerId ? { ...leg, orSuspense: true } : leg));
}

/** The wallet's whole share if the wallet could not take it, and otherwise only the excess. */
function diversion(intent: Intent, diverted?: RefusalCode): Diversion | undefined {
  const { receiverId, amountMinor, excessMinor, suspenseMinor } = intent;
  const minor = diverted ? amountMinor + (suspenseMinor ?? 0n) : excessMinor;
  if (minor === null) return undefined;
  return {
    suspenseReason: diverted ?? 'amount_exceeds_remainder',
    divertedMinor: receiverId === null ? -minor : minor,
  };
}
