import { type QueryExecutorProvider, sql } from 'kysely';
import { UpgradeUnfinished } from '../errors/common.errors';
import { type Connection, rowsOf } from './connection.pool';

/** The last release names its connections `<module>-module`, with nothing in front. */
const RELEASED_PROCESSES = `
  select distinct split_part(application_name, '-', 1) as module from pg_stat_activity
  where datname = current_database() and application_name ~ '^[a-z]+-module$' order by 1`;

/** The modules that the last release is still running on this database. */
export async function releasedModules(connection: Connection): Promise<string[]> {
  return (await rowsOf<{ module: string }>(connection, RELEASED_PROCESSES)).map(({ module }) => module);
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
