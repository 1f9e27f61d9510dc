import { defineError } from '@app/platform';

export const WithdrawalsOff = defineError(
  'withdrawals_disabled',
  'forbidden',
  'Customers cannot withdraw here.',
);
export const NotProcessing = defineError(
  'not_processing',
  'conflict',
  'This is no withdrawal that waits for the bank: it has ended, or is not ready yet.',
);
export const AlreadyClaimed = defineError(
  'already_claimed',
  'conflict',
  'Someone else has claimed this withdrawal.',
);
export const WalletRestricted = defineError(
  'wallet_frozen',
  'conflict',
  'Its wallet is frozen, so it must not be paid out now.',
);
export const CustomerInDebt = defineError(
  'customer_in_debt',
  'conflict',
  'A wallet of its customer is below zero or below its holds, so it must not be paid out now.',
);
export const PaymentReported = defineError(
  'payment_reported',
  'conflict',
  'Its customer has reported it, so it must not be paid out until an officer has answered.',
);
