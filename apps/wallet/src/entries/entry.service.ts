import { Readable } from 'node:stream';
import { Injectable, StreamableFile } from '@nestjs/common';
import { Database, toPage } from '@app/platform';
import type { EntryRow, WalletTables } from '../wallet.tables';
import { type Scope, WalletService } from '../wallets/wallet.service';
import { type EntriesQuery, type EntryPageDto, toEntry } from './entry.dto';
import { STATEMENT_HEADER, statementLine } from './statement.csv';

const STATEMENT_ROWS_PER_READ = 500;

@Injectable()
export class EntryService {
  constructor(
    private readonly db: Database<WalletTables>,
    private readonly wallets: WalletService,
  ) {}

  async list(scope: Scope, walletId: string, query: EntriesQuery): Promise<EntryPageDto | StreamableFile> {
    const { currency } = await this.wallets.get(scope, walletId);
    if (query.format === 'csv') {
      return new StreamableFile(
        Readable.from(this.statement(walletId, currency, query), { objectMode: false }),
        {
          type: 'text/csv; charset=utf-8',
          disposition: `attachment; filename="statement-${currency}-${walletId}.csv"`,
        },
      );
    }
    const rows = await this.read(walletId, query, query.cursor, query.limit + 1);
    return toPage(
      rows,
      query,
      (row) => toEntry(row, currency),
      (row) => String(row.position),
    );
  }

  /** Page by page, so that a slow download holds neither memory nor a connection. Entries never change. */
  private async *statement(walletId: string, currency: string, query: EntriesQuery): AsyncGenerator<string> {
    yield STATEMENT_HEADER;
    for (let before: string | undefined; ;) {
      const rows = await this.read(walletId, query, before, STATEMENT_ROWS_PER_READ);
      const last = rows.at(-1);
      if (!last) return;
      yield rows.map((row) => statementLine(toEntry(row, currency))).join('');
      before = String(last.position);
    }
  }

  private read(
    walletId: string,
    { from, to }: EntriesQuery,
    before: string | undefined,
    limit: number,
  ): Promise<EntryRow[]> {
    let select = this.db.selectFrom('wallet.entries').selectAll().where('walletId', '=', walletId);
    if (before) select = select.where('position', '<', BigInt(before));
    if (from) select = select.where('createdAt', '>=', from);
    if (to) select = select.where('createdAt', '<=', to);
    return select.orderBy('position', 'desc').limit(limit).execute();
  }
}
