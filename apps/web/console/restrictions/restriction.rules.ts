import type { Schemas } from '../../shared';

/** Staff cannot read a customer's login id to compare `createdBy` with, so this goes by the reason that a lock is given. */
export function isOwnLock({ walletId, reason }: Schemas['Restriction']): boolean {
  return walletId === null && reason.startsWith('The customer locked their account.');
}
