import type { Schemas } from '../../shared';
import { type FeeKey, keyWords } from '../fees/fee.words';
import { shortId } from '../kit';
import { TYPE_PHRASES } from '../transactions/transaction.words';

export type AuditRecord = Schemas['AuditRecord'];

const ACTIONS: Partial<Record<string, string>> = {
  'account.export': 'Downloaded an account’s statement',
  'customer.close': 'Closed a customer’s account',
  'customer.correct': 'Corrected a customer’s details',
  'customer.erase': 'Erased a customer’s details',
  'customer.export': 'Downloaded a customer’s data',
  'customer.kyc': 'Changed a KYC status',
  'customer.reopen': 'Reopened a customer’s account',
  'customer.verify-email': 'Noted a verified email',
  'fee.remove': 'Removed a fee',
  'fee.set': 'Set a fee',
  'reconciliation.start': 'Started a check of the ledger',
  'restriction.create': 'Added a restriction',
  'restriction.lift': 'Lifted a restriction',
  'rule.change': 'Changed a fraud rule',
  'rule.create': 'Added a fraud rule',
  ...Object.fromEntries(
    Object.entries(TYPE_PHRASES).map(([type, phrase]) => [
      `transaction.${type.toLowerCase()}`,
      `Asked for ${phrase}`,
    ]),
  ),
  'transaction.approve': 'Approved a transaction',
  'transaction.cancel': 'Cancelled a transaction',
  'transaction.claim': 'Claimed a payout',
  'transaction.complete': 'Outcome: completed',
  'transaction.export': 'Downloaded transactions',
  'transaction.fail': 'Outcome: failed',
  'transaction.fail_payout': 'Marked a payout as not paid',
  'transaction.fail_payout_refused': 'Disagreement: reported a settled payout as not paid',
  'transaction.hold': 'Outcome: held for review',
  'transaction.process': 'Outcome: waiting for payout',
  'transaction.reject': 'Rejected a transaction',
  'transaction.settle': 'Settled a payout',
  'transaction.settle_refused': 'Disagreement: reported a payout as paid that was failed, or paid before',
  'wallet.close': 'Closed a wallet',
  'wallet.export': 'Downloaded a wallet’s statement',
  'wallet.freeze': 'Froze a wallet',
  'wallet.open': 'Opened a wallet',
  'wallet.reopen': 'Reopened a wallet',
  'wallet.unfreeze': 'Unfroze a wallet',
  'webhook.change': 'Changed a webhook',
  'webhook.create': 'Added a webhook',
  'webhook.delete': 'Deleted a webhook',
  'webhook.replay': 'Replayed events',
  'webhook.retry': 'Retried a delivery',
  'webhook.rotate_secret': 'Rotated a webhook’s secret',
  'webhook.test': 'Sent a test event',
};

/** An action of a later release is shown by its own name. */
export function actionWords({ action }: AuditRecord): string {
  return ACTIONS[action] ?? action;
}

export const NO_SUBJECT = /^[0-]+$/;
const KINDS: Partial<Record<string, string>> = {
  customer: 'Customer',
  rule: 'Rule',
  transaction: 'Transaction',
  wallet: 'Wallet',
  webhook: 'Webhook',
};

/** What was acted on, and its page if it has one. */
export function subjectOf({ action, subjectId, after }: AuditRecord): { label: string; to?: string } {
  const [prefix = ''] = action.split('.');
  if (prefix === 'fee') return { label: `Fee for ${keyWords(after as FeeKey)}`, to: '/fees' };
  if (prefix === 'reconciliation') return { label: 'Reconciliation', to: '/reconciliation' };
  if (prefix === 'account') return { label: 'Books', to: '/books' };
  if (NO_SUBJECT.test(subjectId)) return { label: 'Transactions', to: '/transactions' };
  const restricted = after?.walletId ? 'wallet' : 'customer';
  const kind = prefix === 'restriction' ? restricted : prefix;
  const hasPage = kind in KINDS && action !== 'webhook.delete';
  return {
    label: `${KINDS[kind] ?? ''} ${shortId(subjectId)}`,
    to: hasPage ? `/${kind}s/${subjectId}` : undefined,
  };
}
