import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { Database, PeriodicWorker } from '@app/platform';
import type { WalletTables } from '../wallet.tables';
import { OF_BOOK, SETTLED_UNTIL, WITH_BOOKS } from './account.statements';

const ENTRIES_PER_CHECKPOINT = 1_000;

/** Keeps the system accounts' checkpoints up to date. Replicas that do so at once write the same ones. */
@Injectable()
export class CheckpointWorker extends PeriodicWorker {
  protected readonly pauseMs = 5_000;

  constructor(private readonly db: Database<WalletTables>) {
    super();
  }

  protected async round(): Promise<boolean> {
    // These were made before the clock was set back.
    await sql`delete from wallet.checkpoints where at > ${SETTLED_UNTIL}`.execute(this.db);
    return this.addCheckpoints(await this.committedUntil());
  }

  /** A transaction that is still open may yet add entries with any time since its start. */
  private async committedUntil(): Promise<Date> {
    const { rows } = await sql<{ until: Date }>`
      select least(${SETTLED_UNTIL}, min(xact_start)) - interval '1 second' as until from pg_stat_activity
      where datname = current_database() and usename = session_user`.execute(this.db);
    return (rows[0] as { until: Date }).until;
  }

  /** One more for each account and currency that has had enough entries since its last. */
  private async addCheckpoints(until: Date): Promise<boolean> {
    const isSinceLast = sql`${OF_BOOK} and created_at > coalesce(last.at, '-infinity')`;
    const { rows } = await sql`
      ${WITH_BOOKS}
      insert into wallet.checkpoints (account, currency, at, balance_minor)
      select books.account, books.currency, next.at, coalesce(last.balance_minor, 0) +
        (select sum(amount_minor) from wallet.system_entries where ${isSinceLast} and created_at <= next.at)
      from books
      left join lateral (
        select at, balance_minor from wallet.checkpoints where ${OF_BOOK} order by at desc limit 1
      ) as last on true
      cross join lateral (
        select created_at as at from wallet.system_entries where ${isSinceLast} and created_at <= ${until}
        order by created_at offset ${ENTRIES_PER_CHECKPOINT - 1} limit 1
      ) as next
      order by 1, 2
      on conflict do nothing
      returning 1`.execute(this.db);
    return rows.length > 0;
  }
}
