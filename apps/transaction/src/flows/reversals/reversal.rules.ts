import { formatAmount } from '@app/money';
import { isCompleted, reversedOf, suspenseOf } from '../../engine/remainders/remainder.rules';
import type { Intent } from '../../engine/transaction.intent';
import { kindOf } from '../../engine/transaction.kinds';
import type { TransactionRecord, TransactionRow } from '../../engine/transaction.tables';
import { AlreadyReversed, AmountExceedsRemainder, NotReversible } from './reversal.errors';

interface Remainder {
  leftMinor: bigint;
  /** Why no more than that can be taken now, although there is more. */
  obstacle?: string;
  /** The sides of a reversal that takes so much, which mirror the original's. */
  sidesOf: (takenMinor: bigint) => Partial<Intent>;
}

/** The amount and the sides of a reversal by staff, which gives back `feeMinor` too. It throws if that much is not left. */
export function shareOf(
  original: TransactionRecord,
  askedMinor: bigint | null,
  feeMinor: bigint | null,
): Partial<Intent> {
  const { leftMinor, obstacle, sidesOf } = remainderOf(original);
  const amountMinor = askedMinor ?? leftMinor;
  if (obstacle && (askedMinor === null || askedMinor > leftMinor))
    throw new NotReversible({ detail: obstacle });
  // Only the fee is left, which concerns nobody but its payer.
  if (leftMinor <= 0n && askedMinor === null && feeMinor !== null)
    return {
      amountMinor: 0n,
      feeMinor,
      receiverId: original.senderId,
      receiverCustomerNumber: original.senderCustomerNumber,
    };
  if (leftMinor <= 0n) throw new AlreadyReversed();
  const { toAmountMinor, toCurrency, rate } = original;
  // A part would have to be priced, and rounded, anew.
  if (toCurrency !== null && amountMinor < leftMinor)
    throw new NotReversible({ detail: 'Only a whole exchange can be reversed.' });
  if (amountMinor <= leftMinor)
    return { amountMinor, feeMinor, toAmountMinor, toCurrency, rate, ...sidesOf(amountMinor) };
  const left = `${formatAmount(leftMinor, original.currency)} ${original.currency}`;
  throw new AmountExceedsRemainder({ detail: `Only ${left} is left to reverse.` });
}

/**
 * The same for a bank, which has already moved all of the amount. What is not left is its excess. That cannot be
 * known while staff's own work on the same money may still fail.
 */
export function bankShareOf(original: TransactionRecord, amountMinor: bigint): Partial<Intent> {
  const { leftMinor, sidesOf } = remainderOf(original);
  const excessMinor = amountMinor > leftMinor ? amountMinor - leftMinor : null;
  const waiting = original.corrections.find((each) => !isCompleted(each) && !kindOf(each).isMovedByBank);
  if (waiting && excessMinor !== null) throw new NotReversible({ detail: waitFor(waiting) });
  return { amountMinor, excessMinor, ...sidesOf(amountMinor - (excessMinor ?? 0n)) };
}

/** The original's fee, unless another reversal gives it back. */
export function unrefundedFeeOf({ feeMinor, corrections }: TransactionRecord): bigint | null {
  return corrections.some((each) => each.feeMinor !== null) ? null : feeMinor;
}

function remainderOf(original: TransactionRecord): Remainder {
  if (original.divertedMinor !== null) return remainderOfParked(original);
  const {
    id,
    account,
    toAccount,
    depositId,
    senderId: receiverId,
    senderCustomerNumber: receiverCustomerNumber,
  } = original;
  // Reversing an assignment undoes what it did to `Suspense`.
  const refill = (takenMinor: bigint): Partial<Intent> | false =>
    depositId !== null && {
      depositId,
      assignmentId: id,
      suspenseMinor: receiverId === null ? takenMinor : -takenMinor,
    };
  return {
    leftMinor: original.amountMinor - reversedOf(original, original.corrections),
    sidesOf: (takenMinor) => ({
      account: toAccount ?? account,
      toAccount: toAccount && account,
      ...paidBy(original),
      receiverId,
      receiverCustomerNumber,
      ...refill(takenMinor),
    }),
  };
}

/** A deposit's money is taken from where it is: first from `Suspense`, and then from the customer it was assigned to. */
function remainderOfParked(deposit: TransactionRecord): Remainder {
  const { id: depositId, corrections } = deposit;
  const leftOf = (assignment: TransactionRow): bigint =>
    assignment.amountMinor - reversedOf(assignment, corrections);
  const assignments = corrections.filter(
    (each) => each.type === 'Assignment' && isCompleted(each) && leftOf(each) > 0n,
  );
  const only = assignments.length === 1 ? assignments[0] : undefined;
  const inSuspenseMinor = suspenseOf(deposit, corrections);
  // Money that is on its way into or out of a wallet is in neither place, and has not been sent back either.
  const moving = corrections.find(
    (each) => !isCompleted(each) && (each.type === 'Assignment' || each.originalId !== depositId),
  );
  const ifSplit =
    assignments.length > 1
      ? 'The deposit is split over several assignments. Reverse those first.'
      : undefined;
  return {
    leftMinor: inSuspenseMinor + (only ? leftOf(only) : 0n),
    obstacle: moving ? waitFor(moving) : ifSplit,
    sidesOf: (takenMinor) =>
      only && takenMinor > inSuspenseMinor
        ? { depositId, assignmentId: only.id, suspenseMinor: -inSuspenseMinor, ...paidBy(only) }
        : { depositId, suspenseMinor: -takenMinor },
  };
}

function paidBy({ receiverId, receiverCustomerNumber }: TransactionRow): Partial<Intent> {
  return { senderId: receiverId, senderCustomerNumber: receiverCustomerNumber };
}

function waitFor({ id }: TransactionRow): string {
  return `Transaction ${id} is moving its money. Wait for that, or cancel it.`;
}
