import { defineError, SecondApproverNeeded } from '@app/platform';

export const NothingWaits = defineError(
  'not_in_review',
  'conflict',
  'Nothing here waits for a second officer.',
);
export const DECISION_ERRORS = [NothingWaits, SecondApproverNeeded];

export const AccountConflict = defineError(
  'bank_account_conflict',
  'conflict',
  'Another account has this number, or already takes top-ups or pays out in this currency.',
);
export const AccountInUse = defineError(
  'bank_account_in_use',
  'conflict',
  'The number, the currency and the opening cannot change once the account has a statement or a match.',
);
export const AccountNotActive = defineError(
  'bank_account_not_active',
  'conflict',
  'The account has not been approved.',
);

export const StatementWaits = defineError(
  'statement_waits',
  'conflict',
  'A statement of this account, or its voiding, waits for a second officer or is not finished.',
);
export const NotVoidable = defineError(
  'not_voidable',
  'conflict',
  "Only an account's latest statement can be voided.",
);

export const LineNotOpen = defineError(
  'line_not_open',
  'conflict',
  'The line has ended, or is being booked.',
);
export const NotACandidate = defineError(
  'not_a_candidate',
  'conflict',
  'It does not move money at the bank in this currency, has failed or been reversed, or has a line already.',
);
export const AlreadyInBooks = defineError(
  'possible_duplicate',
  'conflict',
  "A transaction with the bank's reference and this amount has no line yet. Match that first.",
);
export const SumDiffers = defineError('sum_differs', 'refused', "The sum is not the line's.");
export const NotMatched = defineError(
  'not_matched',
  'conflict',
  'The line has no match. To undo what it booked, reverse its transaction.',
);
export const BookingRefused = defineError(
  'booking_refused',
  'refused',
  'The transaction was refused, and the line stays open.',
);

export const NoPayouts = defineError(
  'no_payouts',
  'conflict',
  'No withdrawal waits that this file could pay.',
);
