import { defineError } from '@app/platform';
import { repeats, sharesKey } from '../../engine/creation/intent.rules';
import type { Intent } from '../../engine/transaction.intent';
import type { TransactionRow } from '../../engine/transaction.tables';

const ReferencePending = defineError(
  'reference_pending',
  'conflict',
  'A deposit with this reference has not ended, and may still fail. Send yours again later.',
);

/** Whether a service's report of money at the bank is of the deposit that has its key or its reference. */
export function reportsAgain(report: Intent, earlier: TransactionRow): boolean {
  if (sharesKey(report, earlier)) return repeats(report, earlier);
  const isOwn = earlier.callerId === report.callerId;
  // A replay would tell the service that its money is taken care of.
  const mayDropIt = !isOwn || (report.onRefusal === 'Suspense' && earlier.onRefusal !== 'Suspense');
  if (mayDropIt && (earlier.status === 'Pending' || earlier.status === 'InReview'))
    throw new ReferencePending();
  if (isOwn) return repeats(report, earlier);
  // An officer has their own words for it, and may know whose it is where the bank's text does not say.
  const namesAnother =
    report.receiverId !== null && earlier.receiverId !== null && report.receiverId !== earlier.receiverId;
  return report.amountMinor === earlier.amountMinor && report.currency === earlier.currency && !namesAnother;
}
