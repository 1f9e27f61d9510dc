import { defineKind, MOVEMENT_TERMS } from '../../engine/transaction.kinds';
import { straightLegs } from '../../engine/transaction.legs';
import { requestEvent } from './request.events';

/** The transfer that pays a payment request. */
export const REQUEST_PAYMENT = defineKind({
  name: 'RequestPayment',
  type: 'Transfer',
  legs: straightLegs,
  terms: [...MOVEMENT_TERMS, 'maxFeeMinor', 'paymentRequestId'],
  isCustomersOwn: true,
  judgedAs: 'Transfer',
  isCapped: true,
  expires: true,
  async onCompleted(db, { id, paymentRequestId, senderCustomerNumber }, outbox) {
    const paid = await db
      .updateTable('transaction.paymentRequests')
      .set({ status: 'Paid', transactionId: id, payerCustomerNumber: senderCustomerNumber })
      .where('id', '=', paymentRequestId)
      .returningAll()
      .executeTakeFirstOrThrow();
    await outbox.add(db, requestEvent(paid));
  },
});
