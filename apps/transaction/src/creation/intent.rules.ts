import { newIdentity, withoutSeparators } from '@app/platform';
import { currentContext } from '@app/security';
import type { CommonIntent, Kind } from '../transaction.intent';
import { kindOf } from '../transaction.kinds';
import type { Intent, TransactionRecord } from '../transaction.tables';
import type { Requester } from './requester.decorator';

export type Money = Pick<CommonIntent, 'amountMinor' | 'currency' | 'description'>;

/** A new `Pending` transaction. Its flow can fill in only the fields that its kind has. */
export function intentOf<Own extends CommonIntent>(
  { caller, idempotencyKey }: Requester,
  { type }: Kind<Own>,
  { amountMinor, currency, description }: Money,
  particulars: Partial<NoInfer<Own>>,
): TransactionRecord {
  const { id, createdAt } = newIdentity();
  const pending: TransactionRecord = {
    id,
    createdAt,
    type,
    senderId: null,
    senderCustomerNumber: null,
    receiverId: null,
    receiverCustomerNumber: null,
    account: null,
    amountMinor,
    feeMinor: null,
    maxFeeMinor: null,
    refundsFee: false,
    currency,
    description,
    reference: null,
    source: null,
    freesReference: false,
    onRefusal: null,
    originalId: null,
    askedMinor: null,
    excessMinor: null,
    paymentRequestId: null,
    destination: null,
    depositId: null,
    assignmentId: null,
    suspenseMinor: null,
    isForced: false,
    needsApproval: false,
    reason: null,
    callerId: caller.id,
    idempotencyKey,
    ipAddress: currentContext()?.address ?? null,
    status: 'Pending',
    ruleId: null,
    failureCode: null,
    failureCause: null,
    suspenseReason: null,
    parkedMinor: null,
    completedAt: null,
    decision: null,
    decidedAt: null,
    decidedBy: null,
    decisionReason: null,
    claimedBy: null,
    payoutResult: null,
    payoutReference: null,
    relatives: [],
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
  return term === 'receiverCustomerNumber' ? withoutSeparators(intent[term] ?? '') : intent[term];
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
): Partial<CommonIntent> {
  return direction === 'Credit'
    ? { receiverId: id, receiverCustomerNumber: customerNumber }
    : { senderId: id, senderCustomerNumber: customerNumber };
}
