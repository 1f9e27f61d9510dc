import { type SelectQueryBuilder, sql } from 'kysely';
import { emailSpellings, newIdentity, orNotFound } from '@app/platform';
import { currentContext } from '@app/security';
import {
  type CustomerRow,
  type CustomerTables,
  type CustomerValues,
  type Db,
  KEPT_FIELDS,
  type RegisteredRow,
} from './customer.tables';

/** Work that is stored before its first step, so that a worker can finish it in the name of whoever asked. */
const WORK = ['locking', 'closing', 'reopening', 'correction', 'erasure'] as const;
type Work = (typeof WORK)[number];

/** Where every read of customers starts. */
export function registered(db: Db): SelectQueryBuilder<CustomerTables, 'customer.customers', RegisteredRow> {
  return db
    .selectFrom('customer.customers')
    .selectAll()
    .where('status', '<>', 'Registering')
    .$castTo<RegisteredRow>();
}

export async function customerWith(
  db: Db,
  key: { id: string } | { identityId: string },
): Promise<RegisteredRow> {
  return orNotFound(
    await registered(db)
      .where((where) => where.and(key))
      .executeTakeFirst(),
  );
}

/** For a transaction that decides by what it reads, such as by the KYC status. */
export async function lockCustomer(db: Db, id: string): Promise<RegisteredRow> {
  return orNotFound(await registered(db).where('id', '=', id).forNoKeyUpdate().executeTakeFirst());
}

/** The customers and reservations that have this mailbox, in any spelling. */
export function holdersOf(db: Db, email: string): Promise<CustomerRow[]> {
  return db
    .selectFrom('customer.customers')
    .selectAll()
    .where('email', 'in', emailSpellings(email))
    .execute();
}

/** The key of the lock that whoever gives out an email takes: the same for every spelling of a mailbox. */
export function lockOf(email: string): string {
  return emailSpellings(email)[0] ?? email;
}

export function updateCustomer(db: Db, id: string, values: CustomerValues): Promise<RegisteredRow> {
  const update = db.updateTable('customer.customers').set(values).where('id', '=', id);
  return update.returningAll().$castTo<RegisteredRow>().executeTakeFirstOrThrow();
}

/** Changes what the API shows of a customer who is locked, and keeps what it replaces. */
export async function reviseCustomer(
  db: Db,
  before: RegisteredRow,
  values: CustomerValues,
): Promise<RegisteredRow> {
  const { id: customerId, firstName, lastName, email, phoneNumber, kycStatus } = before;
  const after = await updateCustomer(db, customerId, { ...values, version: sql`version + 1` });
  const changedFields = KEPT_FIELDS.filter((name) => after[name] !== before[name]);
  if (changedFields.length === 0) return after;
  const change = { ...newIdentity(), customerId, changedFields, changedBy: currentContext()?.caller?.id };
  await db
    .insertInto('customer.history')
    .values({ ...change, firstName, lastName, email, phoneNumber, kycStatus })
    .execute();
  return after;
}

export function begun<Name extends Work>(work: Name, wish: NonNullable<CustomerRow[Name]>): CustomerValues {
  return { [work]: wish, unfinishedSince: sql`now()` };
}

export function ended(work: Work): CustomerValues {
  const others = WORK.filter((other) => other !== work).map((other) => sql.ref(other));
  return {
    [work]: null,
    unfinishedSince: sql`case when coalesce(${sql.join(others)}) is not null then unfinished_since end`,
  };
}
