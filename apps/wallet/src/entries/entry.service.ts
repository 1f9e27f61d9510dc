import { Injectable, type StreamableFile } from '@nestjs/common';
import { sql } from 'kysely';
import { AuditTrail, exportFile, Database, type Format, orNotFound, toPage } from '@app/platform';
import type { WalletTables } from '../wallet.tables';
import type { Scope } from '../wallets/wallet.service';
import {
  type EntriesQuery,
  type EntryPageDto,
  type Period,
  STATEMENT_LAYOUT,
  type StatementQuery,
  toEntry,
} from './entry.dto';
import { currencyOf, type ListedEntry, newestIn, type Span } from './entry.statements';

/** The index by time has only the entries after these. */
const UNINDEXED_ENTRIES = 2_000n;
const BEYOND_ANY_POSITION = 10n ** 18n;

@Injectable()
export class EntryService {
  constructor(
    private readonly db: Database<WalletTables>,
    private readonly audit: AuditTrail,
  ) {}

  async list(
    scope: Scope,
    walletId: string,
    query: EntriesQuery,
    accepted: Format,
  ): Promise<EntryPageDto | StreamableFile> {
    if ((query.format ?? accepted) === 'csv')
      return this.statement(scope, walletId, { from: query.from, to: query.to });
    return this.page(scope, walletId, query);
  }

  async page(scope: Scope, walletId: string, query: EntriesQuery): Promise<EntryPageDto> {
    const { from, to, cursor, limit } = query;
    // Finding a period takes work, which only someone who may see the wallet can ask for.
    if (from ?? to) await this.currencyIn(scope, walletId);
    const span = await this.spanOf(walletId, query);
    const [[wallet], rows] = await this.db.readPrepared(
      currencyOf(scope, walletId),
      newestIn(span, cursor ? BigInt(cursor) : undefined, limit + 1),
    );
    const { currency } = orNotFound(wallet);
    return toPage(
      rows,
      query,
      (row) => toEntry(row, currency),
      (row) => String(row.position),
    );
  }

  async statement(
    scope: Scope,
    walletId: string,
    { from, to, format }: StatementQuery,
  ): Promise<StreamableFile> {
    const currency = await this.currencyIn(scope, walletId);
    const period = { from, to };
    if (scope === 'any')
      await this.audit.recordAlone({ action: 'wallet.export', subjectId: walletId, after: period });
    const span = await this.spanOf(walletId, period);
    return exportFile(
      { name: `statement-${currency}-${walletId}`, format },
      STATEMENT_LAYOUT,
      async (limit, last?: ListedEntry) =>
        (await this.db.readPrepared(newestIn(span, last?.position, limit)))[0],
      (row) => toEntry(row, currency),
    );
  }

  private async currencyIn(scope: Scope, walletId: string): Promise<string> {
    const [[wallet]] = await this.db.readPrepared(currencyOf(scope, walletId));
    return orNotFound(wallet).currency;
  }

  /**
   * Entries are listed by position, which their times need not follow once a clock has been set back. So this finds
   * the positions that a period spans, and no page of it reads the entries before or after.
   */
  private async spanOf(walletId: string, { from, to }: Period): Promise<Span> {
    if (!from && !to) return { walletId, first: 1n, last: BEYOND_ANY_POSITION };
    const isWithin = sql<boolean>`created_at between ${from ?? '-infinity'} and ${to ?? 'infinity'}`;
    const places = this.db
      .selectFrom('wallet.entries')
      .where('walletId', '=', walletId)
      .select(['position', 'createdAt']);
    // Without the limit and the offset, PostgreSQL might read along all positions, or through all wallets' entries.
    const { rows } = await sql<{ first: bigint; last: bigint }>`
      select coalesce(min(position), 0) as first, coalesce(max(position), 0) as last from (
        select position from ${places.orderBy('position').limit(UNINDEXED_ENTRIES)} as earlier where ${isWithin}
        union all
        select position from ${places.where('position', '>', UNINDEXED_ENTRIES)} as later where ${isWithin}
        offset 0
      ) as within`.execute(this.db);
    const { first, last } = rows[0] as (typeof rows)[number];
    return { walletId, first, last, from, to };
  }
}
