import { Injectable, type StreamableFile } from '@nestjs/common';
import { type Kysely, sql } from 'kysely';
import { formatAmount } from '@app/money';
import { AuditTrail, Database, exportFile, NO_SUBJECT, Turns } from '@app/platform';
import type { Period } from '../entries/entry.dto';
import type { WalletTables } from '../wallet.tables';
import { JOURNAL_LAYOUT, type JournalLine, type JournalQuery } from './accounting.dto';

type Row = Omit<JournalLine, 'debits' | 'credits'> & { debitsMinor: bigint; creditsMinor: bigint };

/** The ledger's entries, summed by day. No index has them by time, since each transfer would pay for it. */
@Injectable()
export class JournalService {
  private readonly turns = new Turns();

  constructor(
    private readonly db: Database<WalletTables>,
    private readonly audit: AuditTrail,
  ) {}

  async file({ from, to, format }: JournalQuery): Promise<StreamableFile> {
    await this.audit.recordAlone({ action: 'journal.export', subjectId: NO_SUBJECT, after: { from, to } });
    // Requests that pile up are refused, and so cannot keep a reconciliation waiting.
    const rows = await this.turns.take('journal', () => this.db.inSnapshot((db) => sums(db, { from, to })));
    return exportFile(
      { name: 'journal', format },
      JOURNAL_LAYOUT,
      (limit) => Promise.resolve(rows.splice(0, limit)),
      ({ debitsMinor, creditsMinor, ...row }) => ({
        ...row,
        debits: formatAmount(debitsMinor, row.currency),
        credits: formatAmount(creditsMinor, row.currency),
      }),
    );
  }
}

async function sums(db: Kysely<WalletTables>, { from, to }: Period): Promise<Row[]> {
  const { rows } = await sql<Row>`
    select to_char(day, 'YYYY-MM-DD') as date, currency, account, type,
      coalesce(-sum(amount_minor) filter (where amount_minor < 0), 0) as debits_minor,
      coalesce(sum(amount_minor) filter (where amount_minor > 0), 0) as credits_minor
    from (
      select entries.created_at, entries.created_at::date as day, currency, 'Customers' as account, type, amount_minor
      from wallet.entries join wallet.wallets on wallets.id = wallet_id
      union all
      select created_at, created_at::date, currency, account, type, amount_minor from wallet.system_entries
    ) as legs
    where created_at between ${from ?? '-infinity'} and ${to ?? 'infinity'}
    group by day, currency, account, type
    order by day, currency, account, type`.execute(db);
  return rows;
}
