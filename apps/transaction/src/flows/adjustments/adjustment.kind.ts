import { defineKind, MOVEMENT_TERMS } from '../../engine/transaction.kinds';
import { straightLegs } from '../../engine/transaction.legs';

/** Money that the operator gives or takes at its own cost, with no payment behind it. */
export const ADJUSTMENT = defineKind({
  name: 'Adjustment',
  type: 'Adjustment',
  legs: straightLegs,
  terms: [...MOVEMENT_TERMS, 'reference', 'isForced', 'reason'],
  isDiscreet: true,
});
