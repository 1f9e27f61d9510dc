import { KYC_STATUSES, type KycStatus } from '@app/contracts';
import { CustomerClosed, NamesVerified } from '../customer.errors';
import type { Correction, RegisteredRow } from '../customer.tables';

type Field = keyof Correction['changes'];

const FIELDS: Field[] = ['firstName', 'lastName', 'phoneNumber', 'email'];

export function changedFields(customer: RegisteredRow, { changes }: Pick<Correction, 'changes'>): Field[] {
  return FIELDS.filter((name) => changes[name] !== undefined && changes[name] !== customer[name]);
}

export function refuseUnlessAllowed(
  customer: RegisteredRow,
  correction: Pick<Correction, 'changes' | 'isOwn'>,
): void {
  if (customer.status === 'Closed') throw new CustomerClosed();
  const isIdentified = KYC_STATUSES.indexOf(customer.kycStatus) >= KYC_STATUSES.indexOf('IdentityVerified');
  const changesName = changedFields(customer, correction).some((name) => name !== 'phoneNumber');
  if (correction.isOwn && isIdentified && changesName) throw new NamesVerified();
}

/** A new email takes away `EmailVerified`. The higher KYC statuses do not depend on the email, and stay. */
export function kycAfterNewEmail(kycStatus: KycStatus): KycStatus {
  return kycStatus === 'EmailVerified' ? 'Unverified' : kycStatus;
}
