import { Injectable } from '@nestjs/common';
import { type RawBuilder, sql } from 'kysely';
import { formatAmount } from '@app/money';
import { createdWithin, Database } from '@app/platform';
import type { TransactionRow, TransactionTables } from '../../engine/transaction.tables';
import { dateOfDay, dayOf, type Period, splitAtTotals } from './period.rules';
import type { SummaryDto, SummaryQuery } from './summary.dto';
import { completedTotals, dayIn, type Db, inOneSnapshot, summedUntil } from './total.statements';

/** As the index `transactions_unmoved` has it. */
const IS_UNMOVED = sql<boolean>`status <> 'Completed' and status <> 'Pending'`;

interface Line extends Pick<TransactionRow, 'type' | 'status'> {
  day: number;
  count: bigint;
  amountMinor: bigint;
  feesMinor: bigint;
}

@Injectable()
export class SummaryService {
  constructor(private readonly db: Database<TransactionTables>) {}

  async read(query: SummaryQuery): Promise<SummaryDto> {
    const { currency, from, to } = query;
    const { rows } = await inOneSnapshot(this.db, async (db) =>
      sql<Line>`
        select day, type, status, sum(count) as count, sum(amount_minor) as amount_minor, sum(fees_minor) as fees_minor
        from (
          select *, 'Completed' as status from (${await completedIn(db, query)}) as completed
          union all ${othersIn(db, query)}
        ) as parts
        where currency = ${currency} group by 1, 2, 3 order by 1, 2, 3`.execute(db),
    );
    const items = rows.map(({ day, type, status, count, amountMinor, feesMinor }) => ({
      day: dateOfDay(day),
      type,
      status,
      count: Number(count),
      amount: formatAmount(amountMinor, currency),
      fees: formatAmount(feesMinor, currency),
    }));
    return { currency, from: from.toISOString(), to: to.toISOString(), items };
  }
}

/** The stored totals, and those of the transactions that they leave out. */
async function completedIn(db: Db, period: Period): Promise<RawBuilder<unknown>> {
  const { stored, rest } = splitAtTotals(period, await summedUntil(db));
  const parts = rest.map((part) => completedTotals(db, part));
  if (stored)
    parts.push(
      sql`select * from transaction.daily_totals where day between ${dayOf(stored.from)} and ${dayOf(stored.to)}`,
    );
  return sql.join(parts, sql` union all `);
}

/** What has moved no money belongs to the day on which it was asked for. */
function othersIn(db: Db, period: Period): RawBuilder<unknown> {
  const inPeriod = createdWithin(db.selectFrom('transaction.transactions').selectAll(), period);
  const parts = [IS_UNMOVED, sql<boolean>`status = 'Pending'`].map(
    (condition) => sql`
      select currency, ${dayIn('created_at')}, type, count(*), sum(amount_minor),
        coalesce(sum(fee_minor) filter (where status <> 'Failed'), 0), status
      from ${inPeriod.where(condition)} as others group by 1, 2, 3, status`,
  );
  return sql.join(parts, sql` union all `);
}
