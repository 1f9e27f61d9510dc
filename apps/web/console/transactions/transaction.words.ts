import { failureWords, formatMoney, isZero } from '../../shared';
import type { Transaction } from './transaction.rules';

/** The side that is no customer. A reversal does not say which account that is: its legs do. */
const OTHER_SIDES: Partial<Record<Transaction['type'], string>> = {
  Deposit: 'Bank',
  Withdrawal: 'Bank',
  Adjustment: 'Adjustments',
  Assignment: 'Suspense',
};

export function otherSideOf({ type, amount, reference }: Transaction): string {
  // A refund of only a fee, and a balance that a customer gave up to close their account.
  if (isZero(amount) || (type === 'Adjustment' && reference === null)) return 'Fees';
  return OTHER_SIDES[type] ?? 'Own account';
}

const OBSTACLES: Partial<Record<string, string>> = {
  receiver_not_found: 'No customer has the number.',
  wallet_not_found: 'The customer has no wallet in this currency.',
  wallet_frozen: 'The wallet was frozen.',
  wallet_closed: 'The wallet was closed.',
  amount_exceeds_remainder: 'The bank reversed more than was left.',
};

export function obstacleWords(code: string | null): string {
  return OBSTACLES[code ?? ''] ?? 'It could not be credited.';
}

/** Staff are told what customers are not. */
export function whyFailed({ failureCode, failureCause, decision }: Transaction): string {
  if (failureCause) return `The receiver could not take it. ${obstacleWords(failureCause)}`;
  if (failureCode !== 'fraud_declined') return OBSTACLES[failureCode ?? ''] ?? failureWords(failureCode);
  return decision === 'Rejected' ? 'An officer rejected it.' : 'A fraud rule declined it.';
}

/** "transfer of $12.50" */
export function phraseOf({ type, amount, fee, currency }: Transaction): string {
  if (isZero(amount)) return `fee refund of ${formatMoney(fee, currency)}`;
  return `${type.toLowerCase()} of ${formatMoney(amount, currency)}`;
}
