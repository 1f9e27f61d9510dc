import { type CommonIntent, type Kind, MOVEMENT_TERMS } from '../transaction.intent';
import { withdrawalLegs } from '../transaction.legs';

export interface PayoutIntent extends CommonIntent {
  /** Where the bank is to pay it. */
  destination: string | null;
}

export type PayoutResult = 'Paid' | 'Unpaid';

/** Who has taken it on to have the bank pay a `Processing` withdrawal, and what they then reported. */
export interface PayoutProgress {
  claimedBy: string | null;
  payoutResult: PayoutResult | null;
  payoutReference: string | null;
}

/** A withdrawal that a customer asks for. */
export const PAYOUT: Kind<PayoutIntent> = {
  type: 'Withdrawal',
  markedBy: 'destination',
  legs: withdrawalLegs,
  terms: [...MOVEMENT_TERMS, 'maxFeeMinor', 'destination'],
  sentAs: 'Withdrawal',
  waitsForBank: true,
};
