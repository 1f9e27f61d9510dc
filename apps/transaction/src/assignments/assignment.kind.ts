import type { Leg } from '@app/contracts';
import type { CommonIntent, Kind } from '../transaction.intent';
import { straightLegs } from '../transaction.legs';

export interface AssignmentIntent extends CommonIntent {
  /** Both name the deposit, or the bank's reversal, that is assigned. */
  originalId: string | null;
  depositId: string | null;
  /** What it adds to `Suspense`, or if negative takes from it. */
  suspenseMinor: bigint | null;
}

/** Moves all that is in `Suspense` of a transaction to a wallet, or what the bank has taken from there out of one. */
export const ASSIGNMENT: Kind<AssignmentIntent> = {
  type: 'Assignment',
  legs,
  terms: ['originalId', 'senderCustomerNumber', 'receiverCustomerNumber', 'isForced', 'reason'],
  isDiscreet: true,
};

/** A new wallet could pay nothing, unless by force. */
function legs(intent: AssignmentIntent): Leg[] {
  return straightLegs(intent).map((leg) =>
    leg.customerId && (leg.amountMinor > 0n || intent.isForced) ? { ...leg, opensWallet: true } : leg,
  );
}
