import type { PostingCommand, PostingOutcome } from '@app/contracts';
import type { Outcome, TransactionRow } from '../transaction.tables';

function outcome(
  status: Outcome['status'],
  ruleId: string | null,
  failureCode: Outcome['failureCode'] = null,
  failureCause: Outcome['failureCause'] = null,
): Outcome {
  return {
    status,
    ruleId,
    failureCode,
    failureCause,
    completedAt: status === 'Completed' ? new Date() : null,
  };
}

export function postingCommand(
  transaction: TransactionRow,
  action: PostingCommand['action'],
): PostingCommand {
  const { id: transactionId, type, senderId, receiverId, amountMinor, currency, reference } = transaction;
  const description = transaction.description ?? (reference === null ? null : `${type} ${reference}`);
  return { action, transactionId, senderId, receiverId, amountMinor, currency, description };
}

export function declined(ruleId: string | null): Outcome {
  return outcome('Failed', ruleId, 'fraud_declined');
}

/** A transaction's status follows from its posting's state, and from nothing else. */
export function outcomeOf(
  { senderId }: Pick<TransactionRow, 'senderId'>,
  { state, refusal }: PostingOutcome,
  ruleId: string | null,
): Outcome {
  if (state === 'Posted') return outcome('Completed', ruleId);
  if (state === 'Held') return outcome('InReview', ruleId);
  if (!refusal) return declined(ruleId);
  // The state of someone else's wallet is not the sender's business, and senders see reversals too.
  const isHidden = senderId !== null && refusal.side === 'receiver';
  return isHidden
    ? outcome('Failed', ruleId, 'receiver_unavailable', refusal.code)
    : outcome('Failed', ruleId, refusal.code);
}
