import { defineKind, MOVEMENT_TERMS } from '../../engine/transaction.kinds';
import { withdrawalLegs } from '../../engine/transaction.legs';

/** A withdrawal that a customer asks for. */
export const PAYOUT = defineKind({
  name: 'Payout',
  type: 'Withdrawal',
  legs: withdrawalLegs,
  terms: [...MOVEMENT_TERMS, 'maxFeeMinor', 'destination', 'payeeName', 'payeeBic'],
  isCustomersOwn: true,
  judgedAs: 'Withdrawal',
  expires: true,
  waitsForBank: true,
});
