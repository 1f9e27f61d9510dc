import { defineError } from '@app/platform';

export const NoRate = defineError(
  'no_rate',
  'refused',
  'There is no valid rate for one of these currencies.',
);
export const QuoteExpired = defineError(
  'quote_expired',
  'refused',
  'The quote has run out, or a rate has changed. Ask for a new one.',
);
export const AmountTooSmall = defineError(
  'amount_too_small',
  'refused',
  'That amount would buy nothing of the other currency.',
);
export const AmountTooLarge = defineError(
  'amount_too_large',
  'refused',
  'The other amount would be above the largest that there can be.',
);
export const NoRateWaiting = defineError(
  'no_rate_waiting',
  'conflict',
  'No rate of this currency waits for approval, or it has run out.',
);
