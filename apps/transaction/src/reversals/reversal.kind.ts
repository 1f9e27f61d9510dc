import type { Leg, RefusalCode } from '@app/contracts';
import type { CommonIntent, Kind, Parking } from '../transaction.intent';
import { credit, debit, feeLegs, inAccount } from '../transaction.legs';

export interface ReversalIntent extends CommonIntent {
  /** The transaction that it undoes. */
  originalId: string | null;
  /** The amount that it was asked for with, if any. */
  askedMinor: bigint | null;
  refundsFee: boolean;
  /** The part of a bank's reversal that was not left to reverse. */
  excessMinor: bigint | null;
  /** A bank's reversal goes to `Suspense` if the wallet cannot take it. */
  onRefusal: 'Suspense' | 'Fail' | null;
  /** The transaction in `Suspense` whose money it moves, if any. */
  depositId: string | null;
  /** The assignment whose money it takes back, whether it reverses that assignment or the deposit. */
  assignmentId: string | null;
  /** What it adds to `Suspense`, or if negative takes from it. */
  suspenseMinor: bigint | null;
}

/** An officer undoes a completed transaction, or a part of it. */
export const REVERSAL: Kind<ReversalIntent> = {
  type: 'Reversal',
  legs,
  terms: ['originalId', 'askedMinor', 'reason', 'isForced', 'refundsFee'],

  isDiscreet: true,
  isFinal: true,
};

/** A payment adapter reports a chargeback or a returned payout. */
export const BANK_REVERSAL: Kind<ReversalIntent> = {
  ...REVERSAL,
  markedBy: 'reference',
  terms: ['originalId', 'askedMinor', 'reason', 'reference'],
  parking,
  isFact: true,
};

/**
 * Its sides are the original's, swapped. `Suspense` stands in for the customer for what is still there of a deposit,
 * for what a bank has moved beyond the remainder, and with `onRefusal` for a wallet that is closed.
 */
function legs(intent: ReversalIntent): Leg[] {
  const { amountMinor, suspenseMinor, excessMinor, currency, receiverId, receiverCustomerNumber, feeMinor } =
    intent;
  const fromSuspenseMinor = intent.account === null ? -(suspenseMinor ?? 0n) : 0n;
  const standInMinor = fromSuspenseMinor + (excessMinor ?? 0n);
  const restMinor = amountMinor - standInMinor;
  const sides =
    receiverId === null
      ? [debit(intent, restMinor), inAccount('Suspense', intent, -standInMinor), credit(intent)]
      : [debit(intent), inAccount('Suspense', intent, standInMinor), credit(intent, restMinor)];
  return [...sides, ...feeLegs(currency, receiverId, receiverCustomerNumber, -(feeMinor ?? 0n))]
    .filter((leg) => leg.amountMinor !== 0n)
    .map((leg) => (intent.onRefusal && leg.customerId ? { ...leg, orSuspense: true } : leg));
}

/** The wallet's whole share if the wallet could not take it, and otherwise only the excess. */
function parking(intent: ReversalIntent, diverted?: RefusalCode): Parking | undefined {
  const { receiverId, amountMinor, excessMinor, suspenseMinor } = intent;
  const minor = diverted ? amountMinor + (suspenseMinor ?? 0n) : excessMinor;
  if (minor === null) return undefined;
  return {
    suspenseReason: diverted ?? 'amount_exceeds_remainder',
    parkedMinor: receiverId === null ? -minor : minor,
  };
}
