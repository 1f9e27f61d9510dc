import { type Kind, MOVEMENT_TERMS } from '../transaction.intent';
import { straightLegs } from '../transaction.legs';

/** Money that the operator gives or takes at its own cost, with no payment behind it. */
export const ADJUSTMENT: Kind = {
  type: 'Adjustment',
  legs: straightLegs,
  terms: [...MOVEMENT_TERMS, 'reference', 'isForced', 'reason'],
  isDiscreet: true,
};
