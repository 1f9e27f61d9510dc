import { type CommonIntent, type Kind, MOVEMENT_TERMS } from '../transaction.intent';
import { straightLegs } from '../transaction.legs';

export interface TransferIntent extends CommonIntent {
  /** The payment request that it pays, if any. */
  paymentRequestId: string | null;
}

/** Money that one customer sends to another. */
export const TRANSFER: Kind<TransferIntent> = {
  type: 'Transfer',
  legs: straightLegs,
  terms: [...MOVEMENT_TERMS, 'maxFeeMinor', 'paymentRequestId'],
  sentAs: 'Transfer',
};
