import type { Schemas } from '../../shared';
import { type FeeKey, keyWords } from '../fees/fee.words';
import { shortId } from '../kit';
import { type LimitKey, limitKeyWords } from '../limits/limit.rules';
import { TYPE_PHRASES } from '../transactions/transaction.words';

export type AuditRecord = Schemas['AuditRecord'];

const ACTIONS: Partial<Record<string, string>> = {
  'account.export': 'Downloaded an account’s statement',
  'bank_account.approve': 'Approved a bank account, or its change',
  'bank_account.change': 'Changed a bank account',
  'bank_account.create': 'Added a bank account',
  'bank_account.reject': 'Rejected a bank account, or its change',
  'customer.close': 'Closed a customer’s account',
  'customer.correct': 'Corrected a customer’s details',
  'customer.erase': 'Erased a customer’s details',
  'customer.export': 'Downloaded a customer’s data',
  'customer.kyc': 'Changed a KYC status',
  'customer.lock': 'Locked their own account',
  'customer.reopen': 'Reopened a customer’s account',
  'customer.sign-out': 'Signed a customer out everywhere',
  'customer.verify-email': 'Noted a verified email',
  'fee.remove': 'Removed a fee',
  'fee.set': 'Set a fee',
  'limit.remove': 'Removed a balance limit',
  'limit.set': 'Set a balance limit',
  'line.book': 'Booked a bank line',
  'line.match': 'Matched a bank line',
  'line.unmatch': 'Undid a bank line’s match',
  'payout_file.create': 'Made a payout file',
  'payout_file.download': 'Downloaded a payout file',
  'rate.approve': 'Approved an exchange rate',
  'rate.reject': 'Rejected an exchange rate',
  'rate.remove': 'Removed an exchange rate',
  'rate.set': 'Set an exchange rate',
  'reconciliation.start': 'Started a check of the ledger',
  'balances.export': 'Downloaded all wallets’ balances',
  'journal.export': 'Downloaded the journal',
  'report.export': 'Downloaded the daily report',
  'report.sign_off': 'Signed off the daily report',
  'restriction.create': 'Added a restriction',
  'restriction.lift': 'Lifted a restriction',
  'rule.change': 'Changed a fraud rule',
  'rule.create': 'Added a fraud rule',
  'statement.approve': 'Approved a bank statement',
  'statement.download': 'Downloaded a bank statement',
  'statement.reject': 'Rejected a bank statement',
  'statement.reject_void': 'Rejected the voiding of a bank statement',
  'statement.request_void': 'Asked to void a bank statement',
  'statement.upload': 'Uploaded a bank statement',
  'statement.void': 'Voided a bank statement',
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
  'transaction.reject_failure': 'Rejected failing a payout',
  'transaction.request_failure': 'Asked to fail a payout',
  'transaction.resolve_report': 'Resolved a customer’s report',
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

const BANK_KINDS: Partial<Record<string, [label: string, path: string]>> = {
  line: ['Bank line', '/bank/lines'],
  payout_file: ['Payout file', '/bank/payout-files'],
  report: ['Report', '/bank/reports'],
  statement: ['Statement', '/bank/statements'],
};

/** What was acted on, and its page if it has one. */
export function subjectOf({ action, subjectId, after }: AuditRecord): { label: string; to?: string } {
  const [prefix = ''] = action.split('.');
  if (prefix === 'fee') return { label: `Fee for ${keyWords(after as FeeKey)}`, to: '/fees' };
  if (prefix === 'limit') return { label: `Limit for ${limitKeyWords(after as LimitKey)}`, to: '/limits' };
  if (prefix === 'rate')
    return { label: `Rate for ${(after as { currency: string }).currency}`, to: '/rates' };
  if (prefix === 'reconciliation') return { label: 'Reconciliation', to: '/reconciliation' };
  if (prefix === 'account') return { label: 'Books', to: '/books' };
  if (prefix === 'bank_account') return { label: `Bank account ${shortId(subjectId)}`, to: '/bank/accounts' };
  if (action === 'report.export') return { label: 'Daily report', to: '/bank/report' };
  const [label, path] = BANK_KINDS[prefix] ?? [];
  if (label) return { label: `${label} ${shortId(subjectId)}`, to: `${path}/${subjectId}` };
  if (NO_SUBJECT.test(subjectId)) return { label: 'Transactions', to: '/transactions' };
  const restricted = after?.walletId ? 'wallet' : 'customer';
  const kind = prefix === 'restriction' ? restricted : prefix;
  const hasPage = kind in KINDS && action !== 'webhook.delete';
  return {
    label: `${KINDS[kind] ?? ''} ${shortId(subjectId)}`,
    to: hasPage ? `/${kind}s/${subjectId}` : undefined,
  };
}
