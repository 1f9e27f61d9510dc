import { defineError } from '@app/platform';

export const EmailTaken = defineError('email_taken', 'conflict', 'This email already has an account.');
export const CustomerClosed = defineError('customer_closed', 'conflict', 'The customer is closed.');
export const BalanceNotZero = defineError(
  'balance_not_zero',
  'conflict',
  'A wallet of this customer still has money in it.',
);
