import type { Leg } from '@app/contracts';
import type { Intent } from '../../engine/transaction.intent';
import { defineKind, MOVEMENT_TERMS } from '../../engine/transaction.kinds';
import { credit, debit, inAccount } from '../../engine/transaction.legs';

/** Money that has been paid in at the bank, as an officer, a payment adapter or a statement reports it. */
export const DEPOSIT = defineKind({
  name: 'Deposit',
  type: 'Deposit',
  legs,
  terms: [...MOVEMENT_TERMS, 'reference', 'source'],
  diversion: ({ onRefusal, receiverId, amountMinor }, diverted) => {
    const suspenseReason = receiverId === null ? 'receiver_not_found' : diverted;
    return onRefusal === 'Suspense' && suspenseReason
      ? { suspenseReason, divertedMinor: amountMinor }
      : undefined;
  },
  judgedAs: 'Deposit',
  isCapped: true,
  isMovedByBank: true,
});

function legs(intent: Intent): Leg[] {
  const orSuspense = intent.onRefusal === 'Suspense';
  if (orSuspense && intent.receiverId === null)
    return [debit(intent), inAccount('Suspense', intent, intent.amountMinor)];
  return [debit(intent), { ...credit(intent), orSuspense, opensWallet: intent.bankLineId !== null }];
}
