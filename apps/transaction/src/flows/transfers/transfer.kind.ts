import { defineKind, MOVEMENT_TERMS } from '../../engine/transaction.kinds';
import { straightLegs } from '../../engine/transaction.legs';

/** Money that one customer sends to another. */
export const TRANSFER = defineKind({
  name: 'Transfer',
  type: 'Transfer',
  legs: straightLegs,
  terms: [...MOVEMENT_TERMS, 'maxFeeMinor'],
  isCustomersOwn: true,
  judgedAs: 'Transfer',
  isCapped: true,
  expires: true,
});
