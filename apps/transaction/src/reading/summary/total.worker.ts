import { Injectable } from '@nestjs/common';
import { type SelectQueryBuilder, sql } from 'kysely';
import { createdWithin, Database, DAY_MS, PeriodicWorker } from '@app/platform';
import type { TransactionTables } from '../../engine/transaction.tables';
import { dayOf, type Period } from './period.rules';
import { completedTotals, type Db } from './total.statements';

const TRANSACTIONS_AT_ONCE = 10_000;
/** The totals stay this far behind, since the ledger's database may have another clock. */
const MARGIN_MS = 60_000;
const NOW_MS = sql<number>`floor(date_part('epoch', now()) * 1000)`;

/** Whatever the ledger had booked by `atMs` was then either `Completed`, or `Pending` with an id up to `lastPendingId`. */
interface Mark {
  atMs: number;
  lastPendingId: string | null;
}

/** Adds completed transactions to the daily totals, once nothing more can be completed at their time. */
@Injectable()
export class TotalWorker extends PeriodicWorker {
  protected readonly pauseMs = 5_000;
  private mark?: Mark;

  constructor(private readonly db: Database<TransactionTables>) {
    super();
  }

  protected round(): Promise<boolean> {
    return this.db.transaction().execute(async (db) => {
      // Replicas take turns.
      const turn = await db
        .selectFrom('transaction.summing')
        .select(['summedBeforeMs', NOW_MS.as('nowMs')])
        .forUpdate()
        .skipLocked()
        .executeTakeFirst();
      if (!turn) return false;
      const [fromMs, nowMs] = [Number(turn.summedBeforeMs), turn.nowMs];
      // The clock has been set back, so the ledger may book at a time that is summed already.
      if (fromMs > nowMs - MARGIN_MS / 2) return forgetFrom(db, dayOf(new Date(nowMs - MARGIN_MS)));

      const { atMs, lastPendingId } = (this.mark ??= await markOf(db));
      if (lastPendingId !== null && (await pendingIn(db).where('id', '<=', lastPendingId).executeTakeFirst()))
        return false;
      const to = new Date(Math.min(atMs, nowMs) - MARGIN_MS - 1);
      const isBehind = await addFirstOf(db, { from: new Date(fromMs), to });
      if (!isBehind) this.mark = undefined;
      return isBehind;
    });
  }
}

function pendingIn(
  db: Db,
): SelectQueryBuilder<TransactionTables, 'transaction.transactions', { id: string }> {
  return db.selectFrom('transaction.transactions').select('id').where('status', '=', 'Pending').limit(1);
}

function markOf(db: Db): Promise<Mark> {
  return db
    .selectNoFrom([NOW_MS.as('atMs'), pendingIn(db).orderBy('id', 'desc').as('lastPendingId')])
    .executeTakeFirstOrThrow();
}

async function forgetFrom(db: Db, day: number): Promise<true> {
  await sql`delete from transaction.daily_totals where day >= ${day}`.execute(db);
  await sql`update transaction.summing set summed_before_ms = ${day * DAY_MS}`.execute(db);
  return true;
}

/** Sums the start of a period, and answers whether more of it is left. */
async function addFirstOf(db: Db, { from, to }: Period): Promise<boolean> {
  if (from > to) return false;
  const last = await createdWithin(db.selectFrom('transaction.transactions'), { from, to })
    .select(sql<bigint>`transaction.time_ms_of(id)`.as('timeMs'))
    .orderBy('id')
    .offset(TRANSACTIONS_AT_ONCE)
    .limit(1)
    .executeTakeFirst();
  const until = last ? new Date(Number(last.timeMs)) : to;
  await sql`
    with moved as (update transaction.summing set summed_before_ms = ${until.getTime() + 1})
    insert into transaction.daily_totals as stored ${completedTotals(db, { from, to: until })}
    on conflict (currency, day, type) do update set count = stored.count + excluded.count,
      amount_minor = stored.amount_minor + excluded.amount_minor, fees_minor = stored.fees_minor + excluded.fees_minor`.execute(
    db,
  );
  return until < to;
}
