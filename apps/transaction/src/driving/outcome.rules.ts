import type { PostingCommand, PostingOutcome } from '@app/contracts';
import { KINDS } from '../transaction.kinds';
import type { Decision, FailureCode, Outcome, TransactionRow } from '../transaction.tables';

interface Move {
  from: Outcome['status'][];
  action: PostingCommand['action'];
  /** What it fails as, if the ledger releases it. */
  failure?: FailureCode;
}

/**
 * The moves between statuses. `Pending` leads to any other, as the ledger answers. The first decision makes a
 * transaction `Pending` again, and says what is asked of the ledger. `Completed` and `Failed` are final.
 */
export const MOVES: Record<Decision, Move> = {
  Approved: { from: ['InReview'], action: 'post' },
  Rejected: { from: ['InReview'], action: 'release' },
  Cancelled: { from: ['Pending', 'InReview'], action: 'release', failure: 'cancelled' },
  Expired: { from: ['Pending'], action: 'release', failure: 'expired' },
};

function outcome(status: Outcome['status'], ruleId: string | null, more?: Partial<Outcome>): Outcome {
  const completedAt = status === 'Completed' ? new Date() : null;
  return {
    status,
    ruleId,
    failureCode: null,
    failureCause: null,
    suspenseReason: null,
    completedAt,
    ...more,
  };
}

export function postingCommand(
  transaction: TransactionRow,
  action: PostingCommand['action'],
): PostingCommand {
  const { id: transactionId, type, reference, isForced: force } = transaction;
  const description = transaction.description ?? (reference === null ? null : `${type} ${reference}`);
  return { action, transactionId, legs: KINDS[type].legs(transaction), force, type, description, reference };
}

export function declined(ruleId: string | null): Outcome {
  return outcome('Failed', ruleId, { failureCode: 'fraud_declined' });
}

/** A transaction's status follows from its posting's state, and from nothing else. */
export function outcomeOf(
  transaction: TransactionRow,
  { state, refusal }: PostingOutcome,
  ruleId: string | null,
): Outcome {
  const { senderId, receiverId, onRefusal, decision, needsApproval } = transaction;
  if (state === 'Posted') {
    if (!onRefusal) return outcome('Completed', ruleId);
    return outcome('Completed', ruleId, {
      suspenseReason: receiverId === null ? 'receiver_not_found' : (refusal?.code ?? null),
    });
  }
  if (state === 'Held' || state === 'Committed') return outcome('InReview', ruleId);
  if (!refusal) {
    const failureCode =
      (decision && MOVES[decision].failure) ?? (needsApproval ? 'rejected' : 'fraud_declined');
    return outcome('Failed', ruleId, { failureCode });
  }
  // The state of someone else's wallet is not the sender's business.
  const isHidden = senderId !== null && refusal.side === 'receiver';
  return isHidden
    ? outcome('Failed', ruleId, { failureCode: 'receiver_unavailable', failureCause: refusal.code })
    : outcome('Failed', ruleId, { failureCode: refusal.code });
}

/** Whether a transaction has come to the end that its request, or its decision, asked for. */
export function isAsAsked({ decision, status, suspenseReason }: TransactionRow): boolean {
  if (decision !== null && MOVES[decision].action === 'release') return status === 'Failed';
  return status === 'Completed' && suspenseReason === null;
}
