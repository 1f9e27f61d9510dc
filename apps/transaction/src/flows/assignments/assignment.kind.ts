import type { Leg } from '@app/contracts';
import type { Intent } from '../../engine/transaction.intent';
import { defineKind } from '../../engine/transaction.kinds';
import { straightLegs } from '../../engine/transaction.legs';

/** Moves all that is in `Suspense` of a transaction to a wallet, or what the bank has taken from there out of one. */
export const ASSIGNMENT = defineKind({
  name: 'Assignment',
  type: 'Assignment',
  legs,
  terms: ['originalId', 'senderCustomerNumber', 'receiverCustomerNumber', 'isForced', 'reason'],
  isCapped: true,
  isDiscreet: true,
});

/** A new wallet could pay nothing, unless by force. */
function legs(intent: Intent): Leg[] {
  return straightLegs(intent).map((leg) =>
    leg.customerId && (leg.amountMinor > 0n || intent.isForced) ? { ...leg, opensWallet: true } : leg,
  );
}
