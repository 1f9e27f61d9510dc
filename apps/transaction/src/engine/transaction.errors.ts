import { defineError, type ErrorClass, OwnAccount } from '@app/platform';
import type { FailureCode } from './transaction.tables';

const refusal = (code: string, detail: string): ErrorClass => defineError(code, 'refused', detail);

/** By the `failureCode` of a recorded transaction. */
export const FAILURES: Record<FailureCode, ErrorClass> = {
  insufficient_funds: refusal('insufficient_funds', 'The available balance is less than the amount.'),
  wallet_not_found: refusal('wallet_not_found', 'There is no wallet in this currency.'),
  wallet_frozen: refusal('wallet_frozen', 'The wallet is frozen.'),
  wallet_closed: refusal('wallet_closed', 'The wallet is closed.'),
  customer_in_debt: refusal(
    'customer_in_debt',
    'A wallet of this customer is in debt, so nothing can be paid out.',
  ),
  balance_limit: refusal(
    'balance_limit',
    "It would take the wallet above the limit of its customer's KYC status.",
  ),
  receiver_unavailable: refusal('receiver_unavailable', 'The receiver cannot receive this money.'),
  fraud_declined: refusal('fraud_declined', 'The payment was declined.'),
  cancelled: refusal('cancelled', 'It was cancelled before any money moved.'),
  expired: refusal('expired', 'It could not be carried out in time, and no money moved.'),
  rejected: refusal('rejected', 'An officer rejected it.'),
  payout_failed: refusal('payout_failed', 'The bank did not pay it out, and the money is back.'),
};

export const ReceiverNotFound = refusal('receiver_not_found', 'No customer has this number.');
/** For a number that names nobody, where its customer is to be debited. */
export const unknownPayer = (): Error => new FAILURES.wallet_not_found({ detail: ReceiverNotFound.detail });
export const FeeChanged = refusal('fee_changed', 'The fee is more than maxFee. Ask for a new quote.');
export const SelfTransfer = refusal('self_transfer', 'The receiver must be someone else.');
export const KeyReused = refusal(
  'idempotency_key_reused',
  'This Idempotency-Key was used for another request.',
);

export const PossibleDuplicate = defineError(
  'possible_duplicate',
  'conflict',
  'You made the same payment in the last 5 minutes, and nothing was sent now. To pay again, send an Idempotency-Key.',
);
export const TooManyRefusals = defineError(
  'too_many_refusals',
  'limited',
  'Too many of your payments were refused in the last 24 hours. Wait for the seconds in Retry-After.',
);

const { insufficient_funds, wallet_not_found, wallet_frozen, wallet_closed } = FAILURES;

/** What any route that posts to the ledger can answer. */
export const LEDGER_REFUSALS = [insufficient_funds, wallet_not_found, wallet_frozen, wallet_closed];

/** What any route can answer with which staff move money. */
export const MOVEMENT_ERRORS = [
  OwnAccount,
  ...LEDGER_REFUSALS,
  FAILURES.rejected,
  FAILURES.cancelled,
  KeyReused,
];

/** What any route can answer with which a customer sends money. */
export const SENDING_ERRORS = [
  ...LEDGER_REFUSALS,
  FAILURES.fraud_declined,
  FAILURES.cancelled,
  FAILURES.expired,
  FeeChanged,
  KeyReused,
  TooManyRefusals,
];
