import { formatAmount } from '@app/money';
import { isCompleted, reversedOf, suspenseOf } from '../remainders/remainder.rules';
import { AlreadyReversed, AmountExceedsRemainder, NotReversible } from '../transaction.errors';
import type { Intent, TransactionRecord, TransactionRow } from '../transaction.tables';

/** The amount and the sides of a reversal, which mirror the original's. It throws if that much is not left. */
export function shareOf(original: TransactionRecord, askedMinor: bigint | null): Partial<Intent> {
  if (original.suspenseReason !== null) return shareOfSuspense(original, askedMinor);
  const {
    id,
    account,
    depositId,
    senderId: receiverId,
    senderCustomerNumber: receiverCustomerNumber,
  } = original;
  const amountMinor = within(
    original.amountMinor - reversedOf(original, original.relatives),
    askedMinor,
    original,
  );
  const refill = depositId !== null && { depositId, assignmentId: id, suspenseMinor: amountMinor };
  return { amountMinor, account, ...paidBy(original), receiverId, receiverCustomerNumber, ...refill };
}

/** The money is taken from where it is: first from `Suspense`, and then from the customer that it was assigned to. */
function shareOfSuspense(deposit: TransactionRecord, askedMinor: bigint | null): Partial<Intent> {
  const { id: depositId, relatives } = deposit;
  const leftOf = (assignment: TransactionRow): bigint =>
    assignment.amountMinor - reversedOf(assignment, relatives);
  const assignments = relatives.filter(
    (each) => each.type === 'Assignment' && isCompleted(each) && leftOf(each) > 0n,
  );
  const inSuspenseMinor = suspenseOf(deposit, relatives);
  const leftMinor = assignments.reduce((sum, each) => sum + leftOf(each), inSuspenseMinor);
  // Money that is on its way into or out of a wallet is in neither place, and has not been sent back either.
  const moving = relatives.find(
    (each) => !isCompleted(each) && (each.type === 'Assignment' || each.originalId !== depositId),
  );
  if (moving && (askedMinor === null || askedMinor > leftMinor))
    throw new NotReversible({
      detail: `Transaction ${moving.id} is moving its money. Wait for that, or cancel it.`,
    });
  const amountMinor = within(leftMinor, askedMinor, deposit);
  if (amountMinor <= inSuspenseMinor) return { amountMinor, depositId, suspenseMinor: -amountMinor };

  const [assignment, ...others] = assignments as [TransactionRow, ...TransactionRow[]];
  if (others.length > 0)
    throw new NotReversible({
      detail: 'The deposit is split over several assignments. Reverse those first.',
    });
  return {
    amountMinor,
    depositId,
    assignmentId: assignment.id,
    suspenseMinor: -inSuspenseMinor,
    ...paidBy(assignment),
  };
}

function paidBy({ receiverId, receiverCustomerNumber }: TransactionRow): Partial<Intent> {
  return { senderId: receiverId, senderCustomerNumber: receiverCustomerNumber };
}

function within(leftMinor: bigint, askedMinor: bigint | null, { currency }: TransactionRow): bigint {
  if (leftMinor <= 0n) throw new AlreadyReversed();
  if (askedMinor === null || askedMinor <= leftMinor) return askedMinor ?? leftMinor;
  throw new AmountExceedsRemainder({
    detail: `Only ${formatAmount(leftMinor, currency)} ${currency} is left to reverse.`,
  });
}
