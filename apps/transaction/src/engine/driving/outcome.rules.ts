import type { Leg, PostingCommand, PostingOutcome } from '@app/contracts';
import { kindOf } from '../transaction.kinds';
import type { Decision, FailureCode, Outcome, PayoutResult, TransactionRow } from '../transaction.tables';

interface Move {
  from: Outcome['status'][];
  /** Without one, the transaction goes ahead. */
  action?: PostingCommand['action'];
  /** What it fails as, if the ledger releases it. */
  failure?: FailureCode;
}

/**
 * The moves between statuses. `Pending` leads to any other, as the ledger answers. The first decision, and later a
 * payout's result, make a transaction `Pending` again, and say what is asked of the ledger. `Completed` and `Failed`
 * are final.
 */
export const MOVES: Record<Decision | PayoutResult, Move> = {
  Approved: { from: ['InReview'] },
  Rejected: { from: ['InReview'], action: 'release' },
  Cancelled: { from: ['Pending', 'InReview'], action: 'release', failure: 'cancelled' },
  Expired: { from: ['Pending'], action: 'release', failure: 'expired' },
  Paid: { from: ['Processing'], action: 'post' },
  Unpaid: { from: ['Processing'], action: 'abandon', failure: 'payout_failed' },
};

export function latestMoveOf({ payoutResult, decision }: TransactionRow): Move | undefined {
  const name = payoutResult ?? decision;
  return name === null ? undefined : MOVES[name];
}

function outcome(status: Outcome['status'], ruleId: string | null, more?: Partial<Outcome>): Outcome {
  return {
    status,
    ruleId,
    failureCode: null,
    failureCause: null,
    suspenseReason: null,
    divertedMinor: null,
    completedAt: null,
    ...more,
  };
}

/** What a transaction's entries say of it. */
export function labelsOf(
  transaction: Pick<TransactionRow, 'type' | 'description' | 'reference' | 'payoutReference'>,
): Pick<PostingCommand, 'type' | 'description' | 'reference'> {
  const { type } = transaction;
  const reference = transaction.reference ?? transaction.payoutReference;
  const description = transaction.description ?? (reference === null ? null : `${type} ${reference}`);
  return { type, description, reference };
}

export function postingCommand(
  transaction: TransactionRow,
  action: PostingCommand['action'],
  legs: Leg[],
): PostingCommand {
  const { id: transactionId, isForced: force } = transaction;
  return { action, transactionId, legs, force, ...labelsOf(transaction) };
}

export function declined(ruleId: string | null): Outcome {
  return outcome('Failed', ruleId, { failureCode: 'fraud_declined' });
}

/** A transaction's status follows from its posting's state, and from nothing else. */
export function outcomeOf(
  transaction: TransactionRow,
  { state, refusal, postedAtMs }: PostingOutcome,
  ruleId: string | null,
): Outcome {
  const { senderId, receiverId, needsApproval } = transaction;
  if (state === 'Posted') {
    const diversion = kindOf(transaction).diversion?.(transaction, refusal?.code);
    return outcome('Completed', ruleId, { completedAt: new Date(postedAtMs as number), ...diversion });
  }
  if (state === 'Held') return outcome('InReview', ruleId);
  if (state === 'Committed') return outcome('Processing', ruleId);
  if (!refusal) {
    const failureCode = latestMoveOf(transaction)?.failure ?? (needsApproval ? 'rejected' : 'fraud_declined');
    return outcome('Failed', ruleId, { failureCode });
  }
  // The state of someone else's wallet is not the sender's business.
  const isHidden = senderId !== null && receiverId !== null && refusal.side === 'receiver';
  return isHidden
    ? outcome('Failed', ruleId, { failureCode: 'receiver_unavailable', failureCause: refusal.code })
    : outcome('Failed', ruleId, { failureCode: refusal.code });
}

/** Where a leg of a completed transaction went: to whom it names, unless their wallet could not take it. */
export function postedPartyOf(leg: Leg, { suspenseReason }: Outcome): Pick<Leg, 'customerId' | 'account'> {
  const isDiverted =
    leg.orSuspense && suspenseReason !== null && suspenseReason !== 'amount_exceeds_remainder';
  return isDiverted ? { account: 'Suspense' } : leg;
}

/** Whether a transaction has come to where its request, or its latest move, asked for. */
export function isAsAsked(transaction: TransactionRow): boolean {
  const { status, suspenseReason } = transaction;
  const { action = 'post' } = latestMoveOf(transaction) ?? {};
  if (action !== 'post') return status === 'Failed';
  return status === 'Processing' || (status === 'Completed' && suspenseReason === null);
}
