import { Readable } from 'node:stream';
import { Injectable, StreamableFile } from '@nestjs/common';
import { Database, toPage } from '@app/platform';
import type { EntryRow, WalletTables } from '../wallet.tables';
import { type Scope, WalletService } from '../wallets/wallet.service';
import { type EntriesQuery, type EntryPageDto, type StatementQuery, toEntry } from './entry.dto';
import { STATEMENT_HEADER, statementLine } from './statement.csv';

const STATEMENT_ROWS_PER_READ = 500;

@Injectable()
export class EntryService {
  constructor(
    private readonly db: Database<WalletTables>,
    private readonly wallets: WalletService,
  ) {}

  async list(scope: Scope, walletId: string, query: EntriesQuery): Promise<EntryPageDto | StreamableFile> {
    if (query.format === 'csv') return this.statement(scope, walletId, query);
    const { currency } = await this.wallets.get(scope, walletId);
    const rows = await this.read(walletId, query, query.cursor, query.limit + 1);
    return toPage(
      rows,
      query,
      (row) => toEntry(row, currency),
      (row) => String(row.position),
    );
  }

  async statement(scope: Scope, walletId: string, period: StatementQuery): Promise<StreamableFile> {
    const { currency } = await this.wallets.get(scope, walletId);
    return new StreamableFile(Readable.from(this.lines(walletId, currency, period), { objectMode: false }), {
      type: 'text/csv; charset=utf-8',
      disposition: `attachment; filename="statement-${currency}-${walletId}.csv"`,
    });
  }

  /** Page by page, so that a slow download holds neither memory nor a connection. Entries never change. */
  private async *lines(walletId: string, currency: string, period: StatementQuery): AsyncGenerator<string> {
    yield STATEMENT_HEADER;
    for (let before: string | undefined; ;) {
      const rows = await this.read(walletId, period, before, STATEMENT_ROWS_PER_READ);
      const last = rows.at(-1);
      if (!last) return;
      yield rows.map((row) => statementLine(toEntry(row, currency))).join('');
      before = String(last.position);
    }
  }

  private read(
    walletId: string,
    { from, to }: StatementQuery,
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
