import { Injectable } from '@nestjs/common';
import { type RawBuilder, sql } from 'kysely';
import { formatAmount } from '@app/money';
import { Database } from '@app/platform';
import type { TransactionRow, TransactionTables } from '../transaction.tables';
import { dateOfDay, dayOf, splitAtTotals } from './period.rules';
import type { SummaryDto, SummaryQuery } from './summary.dto';
import {
  type Db,
  inOneSnapshot,
  STORED_TOTALS,
  summedUntil,
  totalsOf,
  transactionsIn,
  uncountedIn,
} from './total.statements';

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
        from (${sql.join(await partsOf(db, query), sql` union all `)}) as parts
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
async function partsOf(db: Db, query: SummaryQuery): Promise<RawBuilder<unknown>[]> {
  const { stored, rest } = splitAtTotals(query, await summedUntil(db));
  const unsummed = rest.map((part) => totalsOf(transactionsIn(db, part)));
  if (!stored) return unsummed;
  return [
    sql`${STORED_TOTALS} and day between ${dayOf(stored.from)} and ${dayOf(stored.to)}`,
    totalsOf(uncountedIn(db, stored)),
    ...unsummed,
  ];
}
