import { formatAmount } from '@app/money';
import type { Schemas } from '../../shared';
import { minorOf } from '../kit';

export type Transaction = Schemas['StaffTransaction'];

export type Step =
  | 'approve'
  | 'reject'
  | 'cancel'
  | 'claim'
  | 'settle'
  | 'fail'
  | 'approveFailure'
  | 'rejectFailure'
  | 'assign'
  | 'reverse'
  | 'refundFee';

/** What has not been reversed. */
export function remainderOf({ amount, reversedAmount, currency }: Transaction): string {
  return formatAmount(minorOf(amount) - minorOf(reversedAmount), currency);
}

export function numberOn(transaction: Transaction, side: 'from' | 'to'): string | null {
  return side === 'from' ? transaction.senderCustomerNumber : transaction.receiverCustomerNumber;
}

export function hasNoReceiver({ suspenseReason, failureCode }: Transaction): boolean {
  return [suspenseReason, failureCode].includes('receiver_not_found');
}

export function isOverLimit({ suspenseReason, failureCode, failureCause }: Transaction): boolean {
  return [suspenseReason, failureCode, failureCause].includes('balance_limit');
}

/** What this officer can do to a transaction now. The API has the last word. */
export function stepsOf(transaction: Transaction, userId: string, isAdmin: boolean): Step[] {
  const { type, status, decision, needsSecondApproval, createdBy, claimedBy, reference } = transaction;
  const { failureRequest, payoutFileId } = transaction;
  const isReview = status === 'InReview';
  const isPayout = status === 'Processing';
  const isDone = status === 'Completed';
  const isReversible = isDone && type !== 'Reversal';
  const hasRemainder = minorOf(remainderOf(transaction)) > 0n;
  // A deposit and a bank's reversal report money that has already moved.
  const isFact = !needsSecondApproval && (type === 'Deposit' || (type === 'Reversal' && reference !== null));
  const steps: Record<Step, boolean> = {
    cancel: (isReview || status === 'Pending') && decision === null && claimedBy === null && !isFact,
    reject: isReview,
    approve: isReview && !(needsSecondApproval && createdBy === userId),
    fail:
      isPayout &&
      !failureRequest &&
      (claimedBy === null || claimedBy === userId || isAdmin || payoutFileId !== null),
    rejectFailure: isPayout && !!failureRequest,
    approveFailure: isPayout && !!failureRequest && failureRequest.requestedBy !== userId,
    settle: isPayout,
    claim: isPayout && claimedBy === null,
    reverse: isReversible && hasRemainder,
    refundFee: isReversible && !hasRemainder && minorOf(transaction.fee) > 0n && !transaction.feeRefunded,
    assign: isDone && minorOf(transaction.suspenseAmount) !== 0n,
  };
  return (Object.keys(steps) as Step[]).filter((step) => steps[step]);
}
