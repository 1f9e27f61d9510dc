import { defineError, DomainError, Unavailable } from '@app/platform';

/**
 * Whether an error is a refusal, which means that nothing was done. After an outage or a bug, something may
 * have been.
 */
export function isRefusal(error: unknown): boolean {
  return error instanceof DomainError && !(error instanceof Unavailable);
}

export const EmailTaken = defineError('email_taken', 'conflict', 'This email already has an account.');
export const CustomerClosed = defineError('customer_closed', 'conflict', 'The customer is closed.');
export const BalanceNotZero = defineError(
  'balance_not_zero',
  'conflict',
  'A wallet of this customer still has money in it.',
);
export const CustomerNotClosed = defineError('customer_not_closed', 'conflict', 'Close the customer first.');
export const CustomerErased = defineError(
  'customer_erased',
  'conflict',
  'The customer is erased, or is being erased.',
);
export const MoneyInSuspense = defineError(
  'money_in_suspense',
  'conflict',
  'Suspense holds money of this customer. Reopen them, and assign or reverse it first.',
);
export const CustomerRestricted = defineError(
  'customer_restricted',
  'conflict',
  'The customer or a wallet of theirs is restricted. An officer must lift that first.',
);
export const OpenWork = defineError(
  'open_work',
  'conflict',
  'A transaction of yours has not ended, or a payment request or a report of yours is open. Wait for it, or cancel it.',
);
export const NamesVerified = defineError(
  'names_verified',
  'conflict',
  'Your identity has been verified, so only staff can change your names.',
);
export const AdminNeeded = defineError('admin_needed', 'forbidden', 'Only an admin can change an email.');
export const EmailNotVerified = defineError(
  'email_not_verified',
  'conflict',
  'This login has no verified email. Ask for a link at /auth/verification-email.',
);
export const LoginNotManaged = defineError(
  'login_not_managed',
  'conflict',
  'The login is gone, or is not in the group "customers". Only an administrator of Keycloak can put it there.',
);
export const MailNotConfigured = defineError(
  'mail_not_configured',
  'conflict',
  'This needs mail. An operator must set Mail__Url and Mail__From, and run "wallet-framework provision".',
);
