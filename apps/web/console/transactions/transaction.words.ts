import { failureWords, formatMoney, isZero, statusWords } from '../../shared';
import type { Transaction } from './transaction.rules';

export const TYPE_PHRASES: Record<Transaction['type'], string> = {
  Transfer: 'a transfer',
  Deposit: 'a deposit',
  Withdrawal: 'a withdrawal',
  Reversal: 'a reversal',
  Adjustment: 'an adjustment',
  Assignment: 'an assignment from Suspense',
  OwnFunds: 'an own-funds booking',
  Exchange: 'an exchange',
};

export function nounOf(type: Transaction['type']): string {
  return type === 'OwnFunds' ? 'own-funds booking' : type.toLowerCase();
}

/** The name of a side that is no customer. */
export function otherSideOf(
  { type, account, toAccount, receiverCustomerNumber }: Transaction,
  side: 'from' | 'to',
): string {
  const named = (name: string | null): string => (name === 'Settlement' ? 'Bank' : statusWords(name ?? ''));
  if (toAccount) return named(side === 'to' ? toAccount : account);
  if (type === 'Reversal' && side === 'from' && receiverCustomerNumber === null) return 'Suspense';
  if (type === 'Deposit' && side === 'to') return 'Suspense';
  return named(account);
}

const OBSTACLES: Partial<Record<string, string>> = {
  receiver_not_found: 'No customer has the number.',
  wallet_not_found: 'The customer has no wallet in this currency.',
  wallet_frozen: 'The wallet was frozen.',
  wallet_closed: 'The wallet was closed.',
  balance_limit: 'It would have taken the wallet over its balance limit.',
  fraud_declined: 'A fraud rule stopped it.',
  amount_exceeds_remainder: 'The bank reversed more than was left.',
};

export function obstacleWords(code: string | null): string {
  return OBSTACLES[code ?? ''] ?? 'It could not be credited.';
}

/** Staff are told what customers are not. */
export function whyFailed({
  failureCode,
  failureCause,
  decision,
  createdBy,
  decidedBy,
}: Transaction): string {
  if (failureCode === 'rejected' && decidedBy === createdBy)
    return 'Whoever asked for it took it back, and no money moved.';
  if (failureCause) return `The receiver could not take it. ${obstacleWords(failureCause)}`;
  if (failureCode !== 'fraud_declined') return OBSTACLES[failureCode ?? ''] ?? failureWords(failureCode);
  return decision === 'Rejected' ? 'An officer rejected it.' : 'A fraud rule declined it.';
}

/** What an exchange buys, or what its reversal takes back. */
export function boughtOf({ toAmount, toCurrency }: Transaction): string | null {
  return toAmount && toCurrency && formatMoney(toAmount, toCurrency);
}

/** "transfer of $12.50" */
export function phraseOf(transaction: Transaction): string {
  const { type, amount, fee, currency } = transaction;
  if (isZero(amount)) return `fee refund of ${formatMoney(fee, currency)}`;
  const bought = boughtOf(transaction);
  return `${nounOf(type)} of ${formatMoney(amount, currency)}${bought ? ` for ${bought}` : ''}`;
}
