import { z } from 'zod';
import { createZodDto, field } from '@app/platform';
import { batchOf } from './batch.schema';
import { ServiceClient } from './service.client';

/** In rising order. */
export const KYC_STATUSES = [
  'Unverified',
  'EmailVerified',
  'IdentityVerified',
  'VideoVerified',
  'Enterprise',
] as const;
export type KycStatus = (typeof KYC_STATUSES)[number];

/** What other modules may know of a customer: no more of their name than other customers see. */
export interface CustomerSummary {
  id: string;
  /** The customer's login: the `sub` of their tokens. */
  identityId: string;
  customerNumber: string;
  kycStatus: KycStatus;
  createdAtMs: number;
  isClosed: boolean;
  /** The first name and the initial of the last. An erased customer has none. */
  shortName?: string;
}

export const identityId = field.verbatim(1, 255);

const customerKey = z.union([
  z.object({ identityId }),
  z.object({ customerNumber: z.string().regex(/^\d{8}$/) }),
]);
export type CustomerKey = z.output<typeof customerKey>;
export class CustomerKeysDto extends createZodDto(batchOf(customerKey)) {}

export abstract class CustomerContract {
  /** Key for key, with `null` where there is no such customer. */
  abstract find(keys: CustomerKey[]): Promise<(CustomerSummary | null)[]>;

  /** For a payout in a customer's own name. An erased customer has none. */
  abstract fullNamesOf(keys: CustomerKey[]): Promise<(string | null)[]>;
}

export class CustomerClient extends ServiceClient implements CustomerContract {
  find(items: CustomerKey[]): Promise<(CustomerSummary | null)[]> {
    return this.call('customers/lookups', { items });
  }

  fullNamesOf(items: CustomerKey[]): Promise<(string | null)[]> {
    return this.call('customers/full-names', { items });
  }
}
