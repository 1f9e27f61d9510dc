import { Injectable } from '@nestjs/common';
import { type RawBuilder, sql } from 'kysely';
import { Database, PeriodicWorker } from '@app/platform';
import type { TransactionTables } from '../transaction.tables';
import type { Period } from './period.rules';
import {
  type Db,
  HAS_ENDED,
  IS_COUNTED,
  summedUntil,
  totalsOf,
  transactionsIn,
  uncountedIn,
} from './total.statements';

const TRANSACTIONS_AT_ONCE = 10_000;
/** By then nearly all transactions are stored and have ended. The totals are exact with any value. */
const SETTLING_MS = 3_000;

/** Whatever is stored from now on with a time before `beforeMs` notes itself as uncounted. */
interface Closing {
  beforeMs: number;
  /** A PostgreSQL transaction with a lower id may have missed the closing. */
  xid: string;
}

/** Adds transactions to the daily totals once they are not `Pending`. No new transfer writes those, or waits for this. */
@Injectable()
export class TotalWorker extends PeriodicWorker {
  protected readonly pauseMs = 2_000;
  private closing?: Closing;

  constructor(private readonly db: Database<TransactionTables>) {
    super();
  }

  protected async round(): Promise<boolean> {
    const closing = (this.closing ??= await this.close());
    const canSum = closing !== undefined && (await this.haveOlderWritersEnded(closing));
    return this.db.atomically(async (db) => {
      // Replicas take turns.
      const turn = await db
        .selectFrom('transaction.summing')
        .selectAll()
        .forUpdate()
        .skipLocked()
        .executeTakeFirst();
      if (!turn) return false;
      const [fromMs, closedBeforeMs] = [Number(turn.summedBeforeMs), Number(turn.closedBeforeMs)];
      let isBehind = false;
      if (canSum) {
        // A failover may have lost the closing.
        const to = new Date(Math.min(closing.beforeMs, closedBeforeMs) - 1);
        isBehind = await addFirstOf(db, { from: new Date(fromMs), to });
        if (!isBehind) this.closing = undefined;
      }
      // Last, since an officer's decision waits for the locks that this takes.
      return (await addUncounted(db, new Date(fromMs - 1))) || isBehind;
    });
  }

  /** Nothing if there is nothing new to sum. */
  private async close(): Promise<Closing | undefined> {
    const beforeMs = Date.now() - SETTLING_MS;
    const from = new Date((await summedUntil(this.db)).getTime() + 1);
    const unsummed = transactionsIn(this.db, { from, to: new Date(beforeMs - 1) });
    if (!(await unsummed.orderBy('id').limit(1).executeTakeFirst())) return undefined;
    await sql`update transaction.summing set closed_before_ms = greatest(closed_before_ms, ${beforeMs})`.execute(
      this.db,
    );
    // Only after that commit, so that it is above the id of every insert that did not see it.
    const { rows } = await sql<{ xid: string }>`select pg_current_xact_id()::text as xid`.execute(this.db);
    return { beforeMs, xid: (rows[0] as { xid: string }).xid };
  }

  private async haveOlderWritersEnded({ xid }: Closing): Promise<boolean> {
    const { rows } = await sql`select where pg_snapshot_xmin(pg_current_snapshot()) > ${xid}::xid8`.execute(
      this.db,
    );
    return rows.length > 0;
  }
}

function addToTotals(transactions: RawBuilder<unknown>): RawBuilder<unknown> {
  return sql`
    insert into transaction.daily_totals as stored ${totalsOf(transactions)}
    on conflict (currency, day, type, status) do update set count = stored.count + excluded.count,
      amount_minor = stored.amount_minor + excluded.amount_minor, fees_minor = stored.fees_minor + excluded.fees_minor`;
}

/** Sums the start of a period, and answers whether more of it is left. */
async function addFirstOf(db: Db, { from, to }: Period): Promise<boolean> {
  if (from > to) return false;
  const last = await transactionsIn(db, { from, to })
    .clearSelect()
    .select(sql<bigint>`transaction.time_ms_of(id)`.as('timeMs'))
    .orderBy('id')
    .offset(TRANSACTIONS_AT_ONCE)
    .limit(1)
    .executeTakeFirst();
  const until = last ? new Date(Number(last.timeMs)) : to;
  // One statement, so that a transaction which ends just now is either added or listed.
  await sql`
    with found as not materialized ${transactionsIn(db, { from, to: until }).where(IS_COUNTED)},
    listed as (insert into transaction.uncounted select id from found where not ${HAS_ENDED}),
    moved as (update transaction.summing set summed_before_ms = ${until.getTime() + 1})
    ${addToTotals(sql`(select * from found where ${HAS_ENDED})`)}`.execute(db);
  return until < to;
}

/**
 * Counts the uncounted transactions that are not `Pending`, and answers whether there may be more. It locks them, so
 * that the trigger on one that moves on just now knows whether it was counted.
 */
async function addUncounted(db: Db, to: Date): Promise<boolean> {
  const resting = uncountedIn(db, { to }).where('status', '<>', 'Pending').limit(TRANSACTIONS_AT_ONCE);
  const { rows } = await sql`
    with resting as ${resting.forShare().skipLocked()},
    unlisted as (delete from transaction.uncounted where id in (select id from resting)),
    added as (${addToTotals(sql`resting`)})
    select from resting having count(*) = ${TRANSACTIONS_AT_ONCE}`.execute(db);
  return rows.length > 0;
}
