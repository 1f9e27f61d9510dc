import { isZero, type Schemas } from '../../shared';

/** For its badge. */
export function stateOf({ status, isBeingPaid, amount, refundedAmount }: Schemas['PaymentRequest']): string {
  if (isBeingPaid) return 'BeingPaid';
  if (isZero(refundedAmount)) return status;
  return refundedAmount === amount ? 'Refunded' : 'PartlyRefunded';
}
