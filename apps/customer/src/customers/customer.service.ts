import { Injectable } from '@nestjs/common';
import { type Expression, sql, type SqlBool } from 'kysely';
import type { CustomerContract, CustomerKey, CustomerSummary } from '@app/contracts';
import {
  AuditTrail,
  Database,
  emailSpellings,
  newestFirst,
  orNotFound,
  Outbox,
  OwnAccount,
  refuseIfChanged,
  toPage,
} from '@app/platform';
import { type Caller, hasRoleFor, Policy } from '@app/security';
import { CustomerClosed } from '../customer.errors';
import { customerWith, lockCustomer, registered, reviseCustomer } from '../customer.repository';
import type { CustomerTables } from '../customer.tables';
import {
  type CustomerDto,
  type CustomerPageDto,
  type CustomersQuery,
  type KycChangeDto,
  type ProvenKycDto,
  toCustomer,
} from './customer.dto';
import { customerEvent } from './customer.events';
import { shortNameOf } from './short-name.rules';

const SUMMARIES = `
  select id, identity_id as "identityId", customer_number as "customerNumber", kyc_status as "kycStatus",
    first_name as "firstName", last_name as "lastName", status = 'Closed' as "isClosed",
    round(date_part('epoch', created_at) * 1000) as "createdAtMs"
  from customer.customers where status <> 'Registering'`;

/** A union and not an `or`, which would need a bitmap scan of the two indexes. Batches do not use those. */
const FIND = `${SUMMARIES} and identity_id = any($1) union all ${SUMMARIES} and customer_number = any($2)`;

@Injectable()
export class CustomerService implements CustomerContract {
  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly audit: AuditTrail,
    private readonly outbox: Outbox,
  ) {}

  async byIdentity(identityId: string): Promise<CustomerDto> {
    return toCustomer(await customerWith(this.db, { identityId }));
  }

  async byId(id: string): Promise<CustomerDto> {
    return toCustomer(await customerWith(this.db, { id }));
  }

  async get(caller: Caller, id: string): Promise<CustomerDto> {
    let select = registered(this.db).where('id', '=', id);
    if (!hasRoleFor(Policy.Support, caller)) select = select.where('identityId', '=', caller.id);
    return toCustomer(orNotFound(await select.executeTakeFirst()));
  }

  async list(query: CustomersQuery): Promise<CustomerPageDto> {
    let select = registered(this.db);
    if (query.id) select = select.where('id', '=', query.id);
    if (query.email) select = select.where('email', 'in', emailSpellings(query.email));
    if (query.customerNumber) select = select.where('customerNumber', '=', query.customerNumber);
    if (query.q) select = select.where(startsWith(query.q));
    if (query.status) select = select.where('status', '=', query.status);
    if (query.kycStatus) select = select.where('kycStatus', '=', query.kycStatus);
    return toPage(await newestFirst(select, query).execute(), query, toCustomer);
  }

  changeKyc(
    caller: Caller,
    id: string,
    change: Partial<KycChangeDto & ProvenKycDto> & Pick<KycChangeDto, 'kycStatus'>,
  ): Promise<CustomerDto> {
    const { kycStatus, reason, version, evidence } = change;
    return this.db.atomically(async (db) => {
      const customer = await lockCustomer(db, id);
      if (customer.identityId === caller.id) throw new OwnAccount();
      if (customer.status === 'Closed') throw new CustomerClosed();
      refuseIfChanged(version, customer.version);
      if (customer.kycStatus === kycStatus) return toCustomer(customer);
      const changed = await reviseCustomer(db, customer, { kycStatus });
      const before = { kycStatus: customer.kycStatus };
      await this.audit.record(db, {
        action: 'customer.kyc',
        subjectId: id,
        before,
        after: { kycStatus, ...(evidence && { evidence }) },
        reason,
      });
      await this.outbox.add(db, customerEvent('customer.changed', changed));
      return toCustomer(changed);
    });
  }

  async find(keys: CustomerKey[]): Promise<(CustomerSummary | null)[]> {
    return (await this.lookUp(keys)).map((row) => {
      if (!row) return null;
      const { id, identityId, customerNumber, kycStatus, createdAtMs, isClosed, firstName, lastName } = row;
      return {
        id,
        identityId,
        customerNumber,
        kycStatus,
        createdAtMs,
        isClosed,
        shortName: shortNameOf(firstName, lastName),
      };
    });
  }

  async fullNamesOf(keys: CustomerKey[]): Promise<(string | null)[]> {
    return (await this.lookUp(keys)).map((row) =>
      row?.firstName ? `${row.firstName} ${row.lastName}` : null,
    );
  }

  private async lookUp(keys: CustomerKey[]): Promise<(Found | undefined)[]> {
    const identityIds = keys.flatMap((key) => ('identityId' in key ? key.identityId : []));
    const numbers = keys.flatMap((key) => ('customerNumber' in key ? key.customerNumber : []));
    const rows = await this.db.batches.run<Found>({ sql: FIND, parameters: [identityIds, numbers] });
    const byIdentity = new Map(rows.map((row) => [row.identityId, row]));
    const byNumber = new Map(rows.map((row) => [row.customerNumber, row]));
    return keys.map((key) =>
      'identityId' in key ? byIdentity.get(key.identityId) : byNumber.get(key.customerNumber),
    );
  }
}

type Found = CustomerSummary & Record<'firstName' | 'lastName', string>;

/** The matches are found first: for the sake of the order, PostgreSQL might otherwise read through all customers. */
function startsWith(typed: string): Expression<SqlBool> {
  // Normalised before it is escaped, or the database would make a wildcard of a wide percent sign.
  const pattern = `${typed
    .normalize('NFKC')
    .replace(/\s+/g, ' ')
    .replace(/[\\%_]/g, '\\$&')}%`;
  const start = sql`customer.search_key(${pattern})`;
  const matches = sql`(
    customer.search_key(first_name || ' ' || last_name) like ${start} or customer.search_key(last_name) like ${start}
    or email like ${pattern.toLowerCase()}
  )`;
  return sql`id = any(array(
    select id from customer.customers where erased_at is null and ${matches}
    union all select customer_id from customer.history where ${matches}
  ))`;
}
