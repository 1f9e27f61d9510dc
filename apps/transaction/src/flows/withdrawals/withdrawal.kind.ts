import { defineKind, MOVEMENT_TERMS } from '../../engine/transaction.kinds';
import { withdrawalLegs } from '../../engine/transaction.legs';

/** Money that an officer or a payment adapter debits at once. What a customer asks for is a payout. */
export const WITHDRAWAL = defineKind({
  name: 'Withdrawal',
  type: 'Withdrawal',
  legs: withdrawalLegs,
  terms: [...MOVEMENT_TERMS, 'reference'],
});
