import { Injectable, type StreamableFile } from '@nestjs/common';
import { AuditTrail, csvFile, Database, type Format, toPage } from '@app/platform';
import type { EntryRow, WalletTables } from '../wallet.tables';
import { type Scope, WalletService } from '../wallets/wallet.service';
import {
  type EntriesQuery,
  type EntryPageDto,
  STATEMENT_LAYOUT,
  type StatementQuery,
  toEntry,
} from './entry.dto';

@Injectable()
export class EntryService {
  constructor(
    private readonly db: Database<WalletTables>,
    private readonly wallets: WalletService,
    private readonly audit: AuditTrail,
  ) {}

  async list(
    scope: Scope,
    walletId: string,
    query: EntriesQuery,
    accepted: Format,
  ): Promise<EntryPageDto | StreamableFile> {
    if ((query.format ?? accepted) === 'csv') return this.statement(scope, walletId, query);
    return this.page(scope, walletId, query);
  }

  async page(scope: Scope, walletId: string, query: EntriesQuery): Promise<EntryPageDto> {
    const { currency } = await this.wallets.get(scope, walletId);
    const rows = await this.read(walletId, query, query.cursor, query.limit + 1);
    return toPage(
      rows,
      query,
      (row) => toEntry(row, currency),
      (row) => String(row.position),
    );
  }

  async statement(scope: Scope, walletId: string, { from, to }: StatementQuery): Promise<StreamableFile> {
    const { currency } = await this.wallets.get(scope, walletId);
    const period = { from, to };
    if (scope === 'any')
      await this.audit.recordAlone({ action: 'wallet.export', subjectId: walletId, after: period });
    return csvFile(
      `statement-${currency}-${walletId}`,
      STATEMENT_LAYOUT,
      (limit, last?: EntryRow) => this.read(walletId, period, last && String(last.position), limit),
      (row) => toEntry(row, currency),
    );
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
