import { Injectable, type StreamableFile } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { sql } from 'kysely';
import { NIL, v5 } from 'uuid';
import type { SystemAccount } from '@app/contracts';
import { formatAmount } from '@app/money';
import { AuditTrail, exportFile, Database, type Format, NO_SUBJECT, toPage } from '@app/platform';
import { type Entry, type EntryPageDto, STATEMENT_LAYOUT, toEntry } from '../entries/entry.dto';
import type { WalletSettings } from '../wallet.settings';
import type { SystemEntryRow, WalletTables } from '../wallet.tables';
import {
  ACCOUNT_NAMES,
  type AccountEntriesQuery,
  type AccountFilters,
  type AccountStatementQuery,
  cursorOf,
  placeOf,
  type TrialBalanceDto,
} from './account.dto';
import { balanceBefore, debtsAt, isBefore, OF_BOOK, placeAfter, WITH_BOOKS } from './account.statements';

type Line = SystemEntryRow & { id: string; balanceAfterMinor: bigint };

const toLineEntry = (line: Line): Entry => toEntry(line, line.currency);

/** The operator's own books. */
@Injectable()
export class AccountService {
  constructor(
    private readonly db: Database<WalletTables>,
    private readonly config: ConfigService<WalletSettings, true>,
    private readonly audit: AuditTrail,
  ) {}

  /**
   * Now, `Customers` is the sum of all wallets. At a moment, it is the other side of the system accounts' entries,
   * which reconciliation checks: summing the wallets' entries would take ever longer.
   */
  async trialBalance(at?: Date): Promise<TrialBalanceDto> {
    const customers = at
      ? sql`select 'Customers', currency, -sum(balance_minor) from balances group by currency`
      : sql`select 'Customers', currency, sum(balance_minor) from wallet.wallets group by currency`;
    const { rows } = await sql<{ account: string; currency: string; balanceMinor: bigint }>`
      ${WITH_BOOKS},
      balances as (select account, currency, ${balanceBefore(placeAfter(at))} as balance_minor from books)
      select * from balances union all ${customers}
      union all select 'debts', * from (${debtsAt(at)}) as debts`.execute(this.db);
    const offered = this.config.get('Wallet.Currencies', { infer: true });
    const currencies = [...new Set([...offered, ...rows.map(({ currency }) => currency)])].sort();
    const items = currencies.flatMap((currency) => {
      const minorOf = (name: string): bigint =>
        rows.find((row) => row.account === name && row.currency === currency)?.balanceMinor ?? 0n;
      const ofCustomers = {
        owed: formatAmount(minorOf('Customers') + minorOf('debts'), currency),
        debts: formatAmount(minorOf('debts'), currency),
      };
      return ACCOUNT_NAMES.map((name) => ({
        name,
        currency,
        balance: formatAmount(minorOf(name), currency),
        ...(name === 'Customers' && ofCustomers),
      }));
    });
    return { items };
  }

  async list(
    account: SystemAccount,
    query: AccountEntriesQuery,
    accepted: Format,
  ): Promise<EntryPageDto | StreamableFile> {
    if ((query.format ?? accepted) === 'csv')
      return this.statement(account, { currency: query.currency, from: query.from, to: query.to });
    return toPage(
      await this.read(account, query, query.cursor, query.limit + 1),
      query,
      toLineEntry,
      cursorOf,
    );
  }

  async statement(
    account: SystemAccount,
    { currency, from, to, format }: AccountStatementQuery,
  ): Promise<StreamableFile> {
    const filters = { currency, from, to };
    await this.audit.recordAlone({
      action: 'account.export',
      subjectId: NO_SUBJECT,
      after: { account, ...filters },
    });
    return exportFile(
      { name: ['statement', account, currency].filter(Boolean).join('-'), format },
      STATEMENT_LAYOUT,
      (limit, last?: Line) => this.read(account, filters, last && cursorOf(last), limit),
      toLineEntry,
    );
  }

  /** A page of each currency, merged. An entry's balance is the one above the page, less the entries above it. */
  private async read(
    account: SystemAccount,
    { currency, from, to }: AccountFilters,
    cursor: string | undefined,
    limit: number,
  ): Promise<Line[]> {
    const top = cursor ? placeOf(cursor) : placeAfter(to);
    const { rows } = await sql<Omit<Line, 'id'>>`
      ${WITH_BOOKS},
      tops as materialized (
        select account, currency, ${balanceBefore(top)} as balance_minor from books
        where account = ${account} and currency = coalesce(${currency ?? null}, currency)
      )
      select page.*, books.balance_minor + amount_minor - sum(amount_minor)
        over (partition by page.currency order by created_at desc, transaction_id desc) as balance_after_minor
      from tops as books, lateral (
        select * from wallet.system_entries
        where ${OF_BOOK} and ${isBefore(top)} and created_at >= ${from ?? '-infinity'}::timestamptz
        order by created_at desc, transaction_id desc limit ${limit}
      ) as page
      order by created_at desc, transaction_id desc limit ${limit}`.execute(this.db);
    // A system entry stores no id of its own, and gets the same one every time.
    return rows.map((row) => ({ ...row, id: v5(`${row.transactionId} ${account} ${row.currency}`, NIL) }));
  }
}
