import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { formatAmount } from '@app/money';
import { createdWithin, Database } from '@app/platform';
import type { TransactionTables } from '../transaction.tables';
import { daysOf, type Period } from './period.rules';
import type { SummaryDto, SummaryQuery } from './summary.dto';

@Injectable()
export class SummaryService {
  constructor(private readonly db: Database<TransactionTables>) {}

  /**
   * One statement a day, so that none holds a connection for long, however busy the period was. A transaction
   * never changes its day, and so is counted once.
   */
  async read({ currency, from, to }: SummaryQuery): Promise<SummaryDto> {
    const items: SummaryDto['items'] = [];
    for (const day of daysOf({ from, to })) items.push(...(await this.linesOf(day, currency)));
    return { currency, from: from.toISOString(), to: to.toISOString(), items };
  }

  private async linesOf(day: Period, currency: string): Promise<SummaryDto['items']> {
    const rows = await createdWithin(this.db.selectFrom('transaction.transactions'), day)
      .where('currency', '=', currency)
      .select([
        'type',
        'status',
        sql<number>`count(*)::integer`.as('count'),
        // As text, since a sum can outgrow PostgreSQL's bigint.
        sql<string>`sum(amount_minor)::text`.as('amountMinor'),
        sql<string>`coalesce(sum(fee_minor) filter (where status <> 'Failed'), 0)::text`.as('feesMinor'),
      ])
      .groupBy(['type', 'status'])
      .orderBy('type')
      .orderBy('status')
      .execute();
    return rows.map(({ type, status, count, amountMinor, feesMinor }) => ({
      day: day.from.toISOString().slice(0, 10),
      type,
      status,
      count,
      amount: formatAmount(BigInt(amountMinor), currency),
      fees: formatAmount(BigInt(feesMinor), currency),
    }));
  }
}
