import { type SelectQueryBuilder, sql } from 'kysely';
import { emailSpellings, orNotFound } from '@app/platform';
import type { CustomerRow, CustomerTables, CustomerValues, Db, RegisteredRow } from './customer.tables';

/** Work that is stored before its first step, so that a worker can finish it in the name of whoever asked. */
const WORK = ['closing', 'correction', 'erasure'] as const;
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
