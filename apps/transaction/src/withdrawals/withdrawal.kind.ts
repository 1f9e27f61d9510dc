import { type Kind, MOVEMENT_TERMS } from '../transaction.intent';
import { withdrawalLegs } from '../transaction.legs';

/** Money that an officer or a payment adapter debits at once. What a customer asks for is a payout. */
export const WITHDRAWAL: Kind = {
  type: 'Withdrawal',
  legs: withdrawalLegs,
  terms: [...MOVEMENT_TERMS, 'reference'],
};
