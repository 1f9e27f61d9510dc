import type { EventOf } from '@app/contracts';
import { toPaymentRequest } from './request.dto';
import type { PaymentRequestRow } from './request.table';

/** For a request that has just come to its status. */
export function requestEvent(row: PaymentRequestRow): EventOf<'payment_request'> {
  return {
    type: row.status === 'Open' ? 'payment_request.opened' : 'payment_request.ended',
    parties: [row.requesterCustomerNumber, row.payerCustomerNumber].filter((number) => number !== null),
    data: toPaymentRequest(row),
  };
}
