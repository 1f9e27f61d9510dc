import { ApiProblem } from './api.problem';

/** For the codes whose `detail` is written for a programmer. The others' is fit to show. */
const WORDS: Partial<Record<string, string>> = {
  no_answer: 'There was no answer. Check your connection, and try again.',
  insufficient_funds: 'There is not enough money available for the amount and its fee.',
  wallet_not_found: 'There is no wallet in this currency.',
  wallet_frozen: 'The wallet is frozen.',
  wallet_closed: 'The wallet is closed.',
  receiver_unavailable: 'The receiver cannot take this money. They may have no wallet in this currency.',
  fraud_declined: 'It was declined after a security check.',
  cancelled: 'It was cancelled before any money moved.',
  expired: 'It could not be carried out in time, and no money moved.',
  rejected: 'A second officer rejected it.',
  payout_failed: 'The bank did not pay it out, and the money is back.',
  fee_changed: 'The fee has gone up since it was shown. Nothing was sent.',
  idempotency_key_reused: 'This reference was already used for something else.',
  customer_in_debt: 'Nothing can be paid out while a wallet of this account is in debt.',
  too_many_refusals:
    'Too many of your payments were refused in the last 24 hours. Try again later, or contact support.',
  too_many_payment_requests: 'You have made too many requests in the last 24 hours. Try again later.',
  changed_meanwhile:
    'Someone has changed this since you opened it, so nothing was saved. Go back, and look at it again.',
  mail_not_configured: 'This needs an email to be sent, and sending email is not set up here.',
};

/** `receiverCustomerNumber` as "Receiver customer number". */
function fieldWords(field: string): string {
  const words = field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function sentence(field: string, message: string): string {
  const text = /^[a-z]/.test(message) ? `${fieldWords(field)} ${message}` : message;
  return text.trim().replace(/\.?$/, '.');
}

/** What went wrong, as a sentence or two. */
export function problemWords(error: unknown): string {
  if (!(error instanceof ApiProblem)) return 'Something went wrong on this page. Reload it, and try again.';
  const words = WORDS[error.code];
  if (words) return words;
  if (error.errors.length > 0)
    return error.errors.map((each) => sentence(each.field, each.message)).join(' ');
  if (error.status === 401) return 'Your session has ended. Sign in again.';
  if (error.status === 429) return 'That was too many tries in a short time. Wait a minute, and try again.';
  if (error.isRefusal && error.message) return error.message;
  return 'The service is not answering as it should. Try again in a moment.';
}

/** Why a transaction failed, by its `failureCode`. */
export function failureWords(code: string | null): string {
  return WORDS[code ?? ''] ?? 'It failed, and no money moved.';
}

/** What the server found wrong with each field, for a form's `setErrors`. */
export function fieldProblems(error: unknown): Record<string, string> {
  const errors = error instanceof ApiProblem ? error.errors : [];
  return Object.fromEntries(errors.map(({ field, message }) => [field, sentence(field, message)]));
}
