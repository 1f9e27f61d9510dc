import { defineError } from '@app/platform';

export const NotInReview = defineError('not_in_review', 'conflict', 'The transaction is not in review.');
export const AlreadyDecided = defineError(
  'already_decided',
  'conflict',
  'Something else has already been decided.',
);
export const NotCancellable = defineError(
  'not_cancellable',
  'conflict',
  'The transaction has ended, has been decided, or is not yours to cancel.',
);
