import { KYC_STATUSES, type KycStatus } from '@app/contracts';
import type { Limit } from '../transaction.tables';

/** A status with no limit has that of the next status above that has one: verifying less must never allow more. */
export function capOf(limits: Limit[], kycStatus: KycStatus, currency: string): bigint | undefined {
  for (const status of KYC_STATUSES.slice(KYC_STATUSES.indexOf(kycStatus))) {
    const limit = limits.find((each) => each.kycStatus === status && each.currency === currency);
    if (limit) return limit.maxBalanceMinor;
  }
  return undefined;
}

/** The lowest status above this one that allows more. */
export function raiserOf(limits: Limit[], kycStatus: KycStatus, currency: string): KycStatus | undefined {
  const ownMinor = capOf(limits, kycStatus, currency) ?? Infinity;
  return KYC_STATUSES.slice(KYC_STATUSES.indexOf(kycStatus)).find(
    (status) => (capOf(limits, status, currency) ?? Infinity) > ownMinor,
  );
}
