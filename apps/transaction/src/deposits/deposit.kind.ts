import type { Leg } from '@app/contracts';
import { type CommonIntent, type Kind, MOVEMENT_TERMS } from '../transaction.intent';
import { credit, debit, inAccount, straightLegs } from '../transaction.legs';

export interface DepositIntent extends CommonIntent {
  /** With `Suspense`, money that no wallet can take goes there. Otherwise it fails: `Fail` if a service asked for that. */
  onRefusal: 'Suspense' | 'Fail' | null;
}

/** Money that has been paid in at the bank, as an officer or a payment adapter reports it. */
export const DEPOSIT: Kind<DepositIntent> = {
  type: 'Deposit',
  legs,
  terms: [...MOVEMENT_TERMS, 'reference', 'source'],
  parking: ({ onRefusal, receiverId, amountMinor }, diverted) => {
    const suspenseReason = receiverId === null ? 'receiver_not_found' : diverted;
    return onRefusal === 'Suspense' && suspenseReason
      ? { suspenseReason, parkedMinor: amountMinor }
      : undefined;
  },
  isFact: true,
};

function legs(intent: DepositIntent): Leg[] {
  if (intent.onRefusal !== 'Suspense') return straightLegs(intent);
  const isUnknown = intent.receiverId === null;
  return [
    debit(intent),
    isUnknown ? inAccount('Suspense', intent, intent.amountMinor) : { ...credit(intent), orSuspense: true },
  ];
}
