import { sql, type Transaction } from 'kysely';

/** Waits until no other transaction holds the lock of this name, and holds it until this one ends. */
export async function holdLock<Tables>(db: Transaction<Tables>, name: string): Promise<void> {
  await sql`select pg_advisory_xact_lock(hashtextextended(${name}, 0))`.execute(db);
}
