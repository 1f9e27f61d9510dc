import { defineError, type ErrorClass } from '@app/platform';
import type { FailureCode } from './transaction.tables';

const refusal = (code: string, detail: string): ErrorClass => defineError(code, 'refused', detail);

/** By the `failureCode` of a recorded transaction. */
export const FAILURES: Record<FailureCode, ErrorClass> = {
  insufficient_funds: refusal('insufficient_funds', 'The available balance is less than the amount.'),
  wallet_not_found: refusal('wallet_not_found', 'There is no wallet in this currency.'),
  wallet_frozen: refusal('wallet_frozen', 'The wallet is frozen.'),
  wallet_closed: refusal('wallet_closed', 'The wallet is closed.'),
  receiver_unavailable: refusal('receiver_unavailable', 'The receiver cannot receive this money.'),
  fraud_declined: refusal('fraud_declined', 'The transfer was declined.'),
};

export const ReceiverNotFound = refusal('receiver_not_found', 'No customer has this number.');
export const SelfTransfer = refusal('self_transfer', 'The receiver must be someone else.');
export const KeyReused = refusal(
  'idempotency_key_reused',
  'This Idempotency-Key was used for another request.',
);

export const NotInReview = defineError('not_in_review', 'conflict', 'The transaction is not in review.');
export const AlreadyDecided = defineError(
  'already_decided',
  'conflict',
  'The contrary has already been decided.',
);
export const AlreadyReversed = defineError(
  'already_reversed',
  'conflict',
  'The transaction has been reversed, or its reversal is under way.',
);
export const NotReversible = defineError(
  'not_reversible',
  'conflict',
  'Only a completed transfer, deposit or withdrawal can be reversed.',
);

const { insufficient_funds, wallet_not_found, wallet_frozen, wallet_closed } = FAILURES;

/** What any route that posts to the ledger can answer. */
export const LEDGER_REFUSALS = [insufficient_funds, wallet_not_found, wallet_frozen, wallet_closed];
