import { defineError } from '@app/platform';

export const NotReportable = defineError(
  'not_reportable',
  'conflict',
  'You can report only a transfer or a withdrawal from your wallet that has not failed.',
);
export const AlreadyReported = defineError(
  'already_reported',
  'conflict',
  'You have reported this payment already.',
);
export const AlreadyResolved = defineError(
  'already_resolved',
  'conflict',
  'The report was resolved before, and that stands.',
);
export const NotRefunded = defineError(
  'not_refunded',
  'conflict',
  'No money has gone back. First reverse the payment, credit the customer by an adjustment, or fail the payout.',
);
