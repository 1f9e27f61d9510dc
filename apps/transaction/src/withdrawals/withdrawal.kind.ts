import { type Kind, MOVEMENT_TERMS } from '../transaction.intent';
import { straightLegs } from '../transaction.legs';

/** Money that an officer or a payment adapter debits at once. What a customer asks for is a payout. */
export const WITHDRAWAL: Kind = {
  type: 'Withdrawal',
  legs: straightLegs,
  terms: [...MOVEMENT_TERMS, 'reference'],
};
