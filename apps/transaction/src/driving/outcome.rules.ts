import type { PostingCommand, PostingOutcome } from '@app/contracts';
import type { Outcome, TransactionRow } from '../transaction.tables';

const NO_FAILURE = { failureCode: null, failureCause: null, completedAt: null };

export function postingCommand(
  transaction: TransactionRow,
  action: PostingCommand['action'],
): PostingCommand {
  const { id: transactionId, type, senderId, receiverId, amountMinor, currency, reference } = transaction;
  const description = transaction.description ?? (reference === null ? null : `${type} ${reference}`);
  return { action, transactionId, senderId, receiverId, amountMinor, currency, description };
}

export function declined(ruleId: string | null): Outcome {
  return { ...NO_FAILURE, ruleId, status: 'Failed', failureCode: 'fraud_declined' };
}

/** A transaction's status follows from its posting's state, and from nothing else. */
export function outcomeOf(
  { senderId }: Pick<TransactionRow, 'senderId'>,
  { state, refusal }: PostingOutcome,
  ruleId: string | null,
): Outcome {
  if (state === 'Posted') return { ...NO_FAILURE, ruleId, status: 'Completed', completedAt: new Date() };
  if (state === 'Held') return { ...NO_FAILURE, ruleId, status: 'InReview' };
  if (!refusal) return declined(ruleId);
  // The state of someone else's wallet is not the sender's business, and senders see reversals too.
  const isHidden = senderId !== null && refusal.side === 'receiver';
  return {
    ...NO_FAILURE,
    ruleId,
    status: 'Failed',
    failureCode: isHidden ? 'receiver_unavailable' : refusal.code,
    failureCause: isHidden ? refusal.code : null,
  };
}
