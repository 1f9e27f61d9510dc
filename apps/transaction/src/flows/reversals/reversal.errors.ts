import { defineError } from '@app/platform';

export const AlreadyReversed = defineError(
  'already_reversed',
  'conflict',
  'Nothing is left to reverse: all of it has been reversed, or is on its way.',
);
export const NotReversible = defineError(
  'not_reversible',
  'conflict',
  'Only a completed transaction that is no reversal can be reversed.',
);
export const AmountExceedsRemainder = defineError(
  'amount_exceeds_remainder',
  'refused',
  'The amount is more than is left to reverse.',
);
