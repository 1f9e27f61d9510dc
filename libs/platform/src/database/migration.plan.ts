/** A change to tables that are in use. Its SQL must be quick: it rewrites no row, and checks none. */
export interface LiveMigration {
  /** The tables that it changes, in the order in which the module's own transactions take them. */
  locks: string[];
  sql: string;
  /** Whether it lets in what the last release would misread, and so waits for `migrate --finish`. */
  finishesUpgrade?: true;
  /** Built after `sql`, while writes go on. `on` is what follows that word in `create index`. */
  indexes?: Record<string, { on: string; isUnique?: true }>;
}

/** By name, and applied in the order of the names. Plain SQL makes a new schema. A released one is never edited. */
export type Migrations = Record<string, string | LiveMigration>;

/**
 * A release does not start on a schema whose `migrations` table has a name that it does not know. So what it can
 * run on is recorded in another table: until an upgrade is finished, old processes can restart, and be gone back to.
 */
export function recordOf(migration: Migrations[string]): 'migrations' | 'compatible_migrations' {
  return typeof migration === 'string' || migration.finishesUpgrade ? 'migrations' : 'compatible_migrations';
}

export function finishingNames(migrations: Migrations): string[] {
  return Object.entries(migrations).flatMap(([name, migration]) =>
    typeof migration !== 'string' && migration.finishesUpgrade ? name : [],
  );
}
