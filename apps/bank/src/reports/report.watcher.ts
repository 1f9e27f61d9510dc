import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { Gauge } from 'prom-client';
import { Database, DAY_MS, PeriodicWorker } from '@app/platform';
import type { BankTables } from '../bank.tables';
import { ReportMaker } from './report.maker';

const byCurrency = (name: string, help: string): Gauge => new Gauge({ name, help, labelNames: ['currency'] });

const shortfall = byCurrency(
  'wallet_bank_shortfall',
  'What the bank lacks of what is owed, beyond what is in transit, in whole units.',
);
const unexplained = byCurrency(
  'wallet_bank_unexplained',
  'The difference between the bank and the books that no item explains, in whole units.',
);
const statementAge = byCurrency(
  'wallet_bank_statement_age_seconds',
  'Since the end of the last day for which every account has a statement.',
);
const oldestOpenLine = new Gauge({
  name: 'wallet_bank_oldest_open_line_age_seconds',
  help: "Since the end of the oldest open line's day; 0 if there is none.",
});
const suspectDebits = new Gauge({
  name: 'wallet_bank_suspect_debits',
  help: 'Open debits with the id of a payout or a file that they do not fit: it may have been paid twice.',
});

const secondsSince = (day: string): number => Math.max(Date.now() - Date.parse(day) - DAY_MS, 0) / 1_000;

@Injectable()
export class ReportWatcher extends PeriodicWorker {
  protected readonly pauseMs = 30_000;

  constructor(
    private readonly db: Database<BankTables>,
    private readonly maker: ReportMaker,
  ) {
    super();
  }

  protected async round(): Promise<boolean> {
    const open = await this.db
      .selectFrom('bank.lines')
      .select([
        sql<string | null>`min(day)`.as('day'),
        sql<bigint>`count(*) filter (where open_because = 'suspect_debit')`.as('suspects'),
      ])
      .where('status', '=', 'Open')
      .executeTakeFirstOrThrow();
    oldestOpenLine.set(open.day ? secondsSince(open.day) : 0);
    suspectDebits.set(Number(open.suspects));

    const accounts = await this.db
      .selectFrom('bank.accounts')
      .selectAll()
      .where('status', '=', 'Active')
      .execute();
    for (const currency of new Set(accounts.map((account) => account.currency))) {
      const report = await this.maker.make(currency);
      shortfall.set({ currency }, Math.max(-Number(report.surplus) - Number(report.inTransit), 0));
      unexplained.set({ currency }, Number(report.unexplained));
      // An account that is empty and has no job has been given up, and gets no more statements.
      const ages = accounts.flatMap(({ id, takesTopUps, paysOut, openingDate }) => {
        const closing = report.accounts.find((account) => account.id === id);
        return closing && (takesTopUps || paysOut || Number(closing.closingBalance) !== 0)
          ? secondsSince(closing.closingDate ?? openingDate)
          : [];
      });
      statementAge.set({ currency }, Math.max(0, ...ages));
    }
    return false;
  }
}
