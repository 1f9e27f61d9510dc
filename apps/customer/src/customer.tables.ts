import type { Generated, Kysely, Selectable, SelectQueryBuilder } from 'kysely';
import type { CUSTOMER_STATUSES, KycStatus } from '@app/contracts';
import type { RequestContext } from '@app/security';

export interface CustomerTables {
  'customer.customers': {
    id: string;
    customerNumber: string;
    email: string;
    identityId: string | null;
    firstName: string;
    lastName: string;
    phoneNumber: string | null;
    kycStatus: Generated<KycStatus>;
    /** A `Registering` row only reserves its email: no route and no other module sees it. */
    status: Generated<(typeof CUSTOMER_STATUSES)[number] | 'Registering'>;
    registrationAttempt: Generated<number>;
    /** Set while a registration or a closing has steps left outside this database. */
    unfinishedSince: Generated<Date | null>;
    /** Who asked for a closing that is unfinished, and why. */
    closing: { context?: RequestContext; reason: string | null } | null;
    createdAt: Date;
  };
}

export type CustomerRow = Selectable<CustomerTables['customer.customers']>;

export type RegisteredRow = CustomerRow & { identityId: string; status: (typeof CUSTOMER_STATUSES)[number] };

/** Where every read of customers starts. */
export function registered(
  db: Kysely<CustomerTables>,
): SelectQueryBuilder<CustomerTables, 'customer.customers', RegisteredRow> {
  return db
    .selectFrom('customer.customers')
    .selectAll()
    .where('status', '<>', 'Registering')
    .$castTo<RegisteredRow>();
}
