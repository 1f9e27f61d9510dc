import type { Leg } from '@app/contracts';
import { type CommonIntent, type Kind, MOVEMENT_TERMS } from '../transaction.intent';
import { credit, debit, inAccount, straightLegs } from '../transaction.legs';

export interface DepositIntent extends CommonIntent {
  /** Where its money goes if no wallet can take it. With `null`, it fails instead. */
  onRefusal: 'Suspense' | null;
}

/** Money that has been paid in at the bank, as an officer or a payment adapter reports it. */
export const DEPOSIT: Kind<DepositIntent> = {
  type: 'Deposit',
  legs,
  terms: [...MOVEMENT_TERMS, 'reference', 'source', 'onRefusal'],
  parking: ({ onRefusal, receiverId, amountMinor }, diverted) => {
    const suspenseReason = receiverId === null ? 'receiver_not_found' : diverted;
    return onRefusal && suspenseReason ? { suspenseReason, parkedMinor: amountMinor } : undefined;
  },
  isFact: true,
};

function legs(intent: DepositIntent): Leg[] {
  if (intent.onRefusal === null) return straightLegs(intent);
  const isUnknown = intent.receiverId === null;
  return [
    debit(intent),
    isUnknown ? inAccount('Suspense', intent, intent.amountMinor) : { ...credit(intent), orSuspense: true },
  ];
}
