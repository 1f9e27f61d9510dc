import { type QueryExecutorProvider, sql } from 'kysely';
import { UpgradeUnfinished } from '../errors/common.errors';
import { type Connection, rowsOf } from './connection.pool';

/** The last release names its connections `<module>-module`, with nothing in front. */
const CLIENTS = `
  select current_setting('application_name') as "ownName", array(
    select distinct split_part(application_name, '-', 1) from pg_stat_activity
    where datname = current_database() and application_name ~ '^[a-z]+-module$' order by 1
  ) as released`;

/** Why an upgrade cannot be finished on this database now, if it cannot. `name` is what `connection` was given. */
export async function whyNotFinishable(connection: Connection, name: string): Promise<string | undefined> {
  const [{ ownName, released }] = (await rowsOf(connection, CLIENTS)) as [
    { ownName: string; released: string[] },
  ];
  if (ownName !== name)
    return 'a connection string sets application_name, which hides old processes: remove it, and replace them all';
  if (released.length === 0) return undefined;
  return `the last release is connected, as: ${released.join(', ')}. Replace or stop those processes`;
}

/**
 * The last release would do half of what it does not understand. So a module stores nothing of a new kind until
 * `migrate --finish` has shut that release out, which this learns of without a restart.
 */
export class UpgradeGate {
  private isKnownOpen = false;

  constructor(
    private readonly schema: string,
    private readonly finishingNames: string[],
  ) {}

  /** Inside a transaction, `db` must be that transaction: waiting for a second connection could take for ever. */
  async isOpen(db: QueryExecutorProvider): Promise<boolean> {
    if (this.isKnownOpen) return true;
    const applied = sql`select from ${sql.table(`${this.schema}.migrations`)} where name = any(${this.finishingNames})`;
    const { rows } = await applied.execute(db);
    if (rows.length === this.finishingNames.length) this.isKnownOpen = true;
    return this.isKnownOpen;
  }

  /** `what` starts a sentence, such as "A restriction". */
  async require(db: QueryExecutorProvider, what: string): Promise<void> {
    if (await this.isOpen(db)) return;
    throw new UpgradeUnfinished({
      detail: `${what} needs the upgrade to be finished. An operator must run "wallet-framework migrate --finish".`,
    });
  }
}
