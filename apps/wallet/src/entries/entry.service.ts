import { Injectable, type StreamableFile } from '@nestjs/common';
import { type SelectQueryBuilder, sql } from 'kysely';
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

/** The index by time has only the entries after these. */
const UNINDEXED_ENTRIES = 2_000n;

type Entries = SelectQueryBuilder<WalletTables, 'wallet.entries', object>;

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
    const rows = await read(await this.entriesIn(walletId, query), query.cursor, query.limit + 1);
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
    const entries = await this.entriesIn(walletId, period);
    return csvFile(
      `statement-${currency}-${walletId}`,
      STATEMENT_LAYOUT,
      (limit, last?: EntryRow) => read(entries, last && String(last.position), limit),
      (row) => toEntry(row, currency),
    );
  }

  /**
   * Entries are listed by position, which their times need not follow once a clock has been set back. So this finds
   * the positions that a period spans, and no page of it reads the entries before or after.
   */
  private async entriesIn(walletId: string, { from, to }: StatementQuery): Promise<Entries> {
    const all = this.db.selectFrom('wallet.entries').where('walletId', '=', walletId);
    if (!from && !to) return all;
    const isWithin = sql<boolean>`created_at between ${from ?? '-infinity'} and ${to ?? 'infinity'}`;
    const places = all.select(['position', 'createdAt']);
    // Without the limit and the offset, PostgreSQL might read along all positions, or through all wallets' entries.
    const { rows } = await sql<{ first: bigint; last: bigint }>`
      select coalesce(min(position), 0) as first, coalesce(max(position), 0) as last from (
        select position from ${places.orderBy('position').limit(UNINDEXED_ENTRIES)} as earlier where ${isWithin}
        union all
        select position from ${places.where('position', '>', UNINDEXED_ENTRIES)} as later where ${isWithin}
        offset 0
      ) as within`.execute(this.db);
    const { first, last } = rows[0] as (typeof rows)[number];
    return all.where((where) => where.between('position', first, last)).where(isWithin);
  }
}

function read(entries: Entries, before: string | undefined, limit: number): Promise<EntryRow[]> {
  const earlier = before ? entries.where('position', '<', BigInt(before)) : entries;
  return earlier.selectAll().orderBy('position', 'desc').limit(limit).execute();
}
