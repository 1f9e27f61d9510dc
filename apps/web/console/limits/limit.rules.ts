import { KYC_STATUSES } from '../customers/customer.queries';
import { formatMoney, type Schemas, statusWords } from '../../shared';

export type Limit = Schemas['BalanceLimit'];

/** What a limit is for. */
export type LimitKey = Pick<Limit, 'kycStatus' | 'currency'>;

/** The limit that holds for a status: its own, or that of the next status above that has one. */
export function limitFor(limits: Limit[], { kycStatus, currency }: LimitKey): Limit | undefined {
  return KYC_STATUSES.slice(KYC_STATUSES.indexOf(kycStatus))
    .map((status) => limits.find((each) => each.kycStatus === status && each.currency === currency))
    .find(Boolean);
}

/** "“Email verified” in USD" */
export function limitKeyWords({ kycStatus, currency }: LimitKey): string {
  return `“${statusWords(kycStatus)}” in ${currency}`;
}

export function limitWords(limit: Limit | undefined): string {
  return limit ? formatMoney(limit.maxBalance, limit.currency) : 'No limit';
}
