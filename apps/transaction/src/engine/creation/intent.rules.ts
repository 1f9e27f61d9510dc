import { digitsOf } from '@app/money';
import { newIdentity, sampledTrace } from '@app/platform';
import { currentContext } from '@app/security';
import type { Intent } from '../transaction.intent';
import { type Kind, kindOf } from '../transaction.kinds';
import type { TransactionRecord } from '../transaction.tables';
import type { Requester } from './requester.decorator';

export type Money = Pick<Intent, 'amountMinor' | 'currency' | 'description'>;

/** A new `Pending` transaction. */
export function intentOf(
  { caller, idempotencyKey }: Requester,
  { name, type }: Kind,
  { amountMinor, currency, description }: Money,
  particulars: Partial<Intent>,
): TransactionRecord {
  const { id, createdAt } = newIdentity();
  const pending: TransactionRecord = {
    id,
    createdAt,
    kind: name,
    type,
    senderId: null,
    senderCustomerNumber: null,
    receiverId: null,
    receiverCustomerNumber: null,
    account: null,
    toAccount: null,
    amountMinor,
    feeMinor: null,
    maxFeeMinor: null,
    refundsFee: false,
    currency,
    description,
    toAmountMinor: null,
    toCurrency: null,
    rate: null,
    quoteId: null,
    reference: null,
    source: null,
    freesReference: false,
    onRefusal: null,
    originalId: null,
    askedMinor: null,
    excessMinor: null,
    paymentRequestId: null,
    destination: null,
    payeeName: null,
    payeeBic: null,
    payerName: null,
    payerAccount: null,
    bankLineId: null,
    bankReference: null,
    depositId: null,
    assignmentId: null,
    suspenseMinor: null,
    isForced: false,
    needsApproval: false,
    reason: null,
    callerId: caller.id,
    idempotencyKey,
    ipAddress: currentContext()?.address ?? null,
    trace: sampledTrace() ?? null,
    status: 'Pending',
    ruleId: null,
    failureCode: null,
    failureCause: null,
    suspenseReason: null,
    divertedMinor: null,
    completedAt: null,
    decision: null,
    decidedAt: null,
    decidedBy: null,
    decisionReason: null,
    claimedBy: null,
    payoutResult: null,
    payoutReference: null,
    failureReason: null,
    payoutFileId: null,
    isHandedOver: false,
    failureRequest: null,
    corrections: [],
  };
  return Object.assign(pending, particulars);
}

export function sharesKey({ callerId, idempotencyKey }: Intent, earlier: Intent): boolean {
  return (
    idempotencyKey !== null && earlier.idempotencyKey === idempotencyKey && earlier.callerId === callerId
  );
}

/** A term in the spelling in which it is compared. */
function termOf(intent: Intent, term: keyof Intent): unknown {
  if (term === 'source') return intent.source?.toLowerCase();
  return term === 'receiverCustomerNumber' ? digitsOf(intent[term] ?? '') : intent[term];
}

export function repeats(intent: Intent, earlier: Intent): boolean {
  return (
    kindOf(earlier) === kindOf(intent) &&
    kindOf(intent).terms.every((term) => termOf(earlier, term) === termOf(intent, term))
  );
}

export function exceedsMaxFee({ feeMinor, maxFeeMinor }: Intent): boolean {
  return feeMinor !== null && maxFeeMinor !== null && feeMinor > maxFeeMinor;
}

export function sideOf(
  direction: 'Credit' | 'Debit',
  id: string | null,
  customerNumber: string,
): Partial<Intent> {
  return direction === 'Credit'
    ? { receiverId: id, receiverCustomerNumber: customerNumber }
    : { senderId: id, senderCustomerNumber: customerNumber };
}
