import { defineError } from '@app/platform';

export const WalletExists = defineError(
  'wallet_exists',
  'conflict',
  'There is already a wallet in this currency.',
);
export const WalletClosed = defineError('wallet_closed', 'conflict', 'The wallet is closed.');
export const CustomerClosed = defineError('customer_closed', 'conflict', 'The account is closed.');
export const BalanceNotZero = defineError(
  'balance_not_zero',
  'conflict',
  'The wallet still has money, a debt or a hold.',
);
export const SecondOfficerNeeded = defineError(
  'second_approver_needed',
  'forbidden',
  'You changed this email, so another officer must lift its restriction.',
);
