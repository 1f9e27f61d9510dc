import { Injectable } from '@nestjs/common';
import { type RawBuilder, sql } from 'kysely';
import { BankingContract, NEAR_DAYS, WalletContract } from '@app/contracts';
import { formatAmount } from '@app/money';
import { NotFound, Unavailable } from '@app/platform';
import { closingsOf } from '../accounts/account.closing';
import type { AccountRow, Db } from '../bank.tables';
import { candidatesOf, dayAfter } from '../movements/candidate.finder';
import { FIRST_OPENINGS, IS_CANDIDATE } from '../movements/line.balancer';
import { Reconciler } from '../movements/reconciler';
import { BankReportDto } from './report.dto';

const MOST_LISTED = 1_000;
const MOST_PENDING = 1_000;

interface Item {
  id: string;
  day: string;
  minor: bigint;
  type: string;
  reference: string | null;
}

interface Side {
  items: Item[];
  count: number;
  creditsMinor: bigint;
  debitsMinor: bigint;
  recentCreditsMinor: bigint;
}

/** Sets the books at one moment beside the latest statements. */
@Injectable()
export class ReportMaker {
  constructor(
    private readonly reconciler: Reconciler,
    private readonly wallets: WalletContract,
    private readonly banking: BankingContract,
  ) {}

  /**
   * The moment is taken first. All that the ledger had booked by then is known here once the news is read: as completed,
   * or as `Pending`, and for those few the ledger is asked. So payments that are under way leave nothing unexplained.
   */
  async make(currency: string): Promise<BankReportDto> {
    const { atMs } = await this.wallets.now();
    const at = new Date(atMs);
    return this.reconciler.upToDate(async (db) => {
      const accounts = await db
        .selectFrom('bank.accounts')
        .selectAll()
        .where((where) => where.and({ currency, status: 'Active' }))
        .orderBy('id')
        .execute();
      if (accounts.length === 0)
        throw new NotFound({ detail: `There is no approved bank account in ${currency}.` });
      const closings = await closingsOf(
        db,
        accounts.map(({ id }) => id),
      );
      const closingOf = ({ id, openingMinor }: AccountRow): bigint =>
        closings.get(id)?.closingMinor ?? openingMinor;

      const pending = await db
        .selectFrom('bank.movements')
        .select('id')
        .where(sql<boolean>`completed_at is null and status <> 'Failed' and status = 'Pending'`)
        .where('currency', '=', currency)
        .execute();
      if (pending.length > MOST_PENDING)
        throw new Unavailable({ detail: 'Too many transactions are Pending. Is the ledger in reach?' });
      const books = await this.wallets.booksAt({
        currency,
        atMs,
        transactionIds: pending.map(({ id }) => id),
      });
      const { atBank, inBooks } = differencesAt(currency, at, books.postedIds);
      const recent = dayAfter(at.toISOString().slice(0, 10), -NEAR_DAYS);
      const [onlyAtBank, onlyInBooks] = [await sideOf(db, atBank, recent), await sideOf(db, inBooks, recent)];

      const bankMinor = accounts.reduce((sum, account) => sum + closingOf(account), 0n);
      const booksMinor = -BigInt(books.settlementMinor);
      const unassignedMinor =
        BigInt(books.suspenseMinor) + BigInt((await this.banking.suspenseDebits(currency)).totalMinor);
      const owedMinor =
        BigInt(books.owedMinor) +
        unassignedMinor +
        onlyAtBank.creditsMinor -
        (await seemBooked(db, currency, inBooks));
      const shown = (minor: bigint): string => formatAmount(minor, currency);
      const total = ({ creditsMinor, debitsMinor }: Side): bigint => creditsMinor + debitsMinor;
      const listOf = (side: Side): BankReportDto['onlyAtBank'] => ({
        total: shown(total(side)),
        count: side.count,
        items: side.items.map(({ id, day: date, minor, type, reference }) => ({
          id,
          date,
          amount: shown(minor),
          type,
          reference,
        })),
      });
      return {
        currency,
        at: at.toISOString(),
        accounts: accounts.map((account) => ({
          id: account.id,
          name: account.name,
          closingDate: closings.get(account.id)?.closingDate ?? null,
          closingBalance: shown(closingOf(account)),
        })),
        bank: shown(bankMinor),
        books: shown(booksMinor),
        onlyAtBank: listOf(onlyAtBank),
        onlyInBooks: listOf(onlyInBooks),
        unexplained: shown(bankMinor - total(onlyAtBank) - (booksMinor - total(onlyInBooks))),
        owed: shown(owedMinor),
        debts: shown(BigInt(books.debtsMinor)),
        exchange: shown(BigInt(books.exchangeMinor)),
        surplus: shown(bankMinor + onlyInBooks.debitsMinor - owedMinor),
        inTransit: shown(onlyInBooks.recentCreditsMinor),
      };
    });
  }
}

/** The SQL for the items of each side. What was not in the books at that moment does not account for its line yet, and cancels nothing out. */
function differencesAt(
  currency: string,
  at: Date,
  postedIds: string[],
): Record<'atBank' | 'inBooks', RawBuilder<Item>> {
  const late = sql`
    (select * from bank.movements where (completed_at is null or completed_at > ${at}) and status <> 'Failed'
      and currency = ${currency} and id <> all(${postedIds}::uuid[])) as late`;
  const atBank = sql<Item>`
    select id, day, minor, case when statement_id is null then 'Opening' else 'Line' end as type, bank_reference as reference
    from (
      select id, sum(minor) as minor from (
        select id, rest_minor as minor from bank.lines where status = 'Open' and currency = ${currency}
        union all select line_id, amount_minor from ${late} where line_id is not null
      ) as parts group by id
    ) as rests join bank.lines using (id) where minor <> 0`;
  const inBooks = sql<Item>`
    select id, day, amount_minor as minor, type, reference from bank.movements
    where ${IS_CANDIDATE} and currency = ${currency} and completed_at <= ${at}
      and day >= (select day from ${FIRST_OPENINGS} as opening where currency = ${currency})
    union all select id, day, amount_minor, type, reference from bank.movements where ${IS_CANDIDATE} and id = any(${postedIds}::uuid[])
    union all select id, day, -amount_minor, type, reference from ${late} where is_cancelled`;
  return { atBank, inBooks };
}

async function sideOf(db: Db, items: RawBuilder<Item>, recent: string): Promise<Side> {
  const { rows } = await sql<Omit<Side, 'items'>>`
    select count(*)::integer as count, coalesce(sum(greatest(minor, 0)), 0) as credits_minor, coalesce(sum(least(minor, 0)), 0) as debits_minor,
      coalesce(sum(greatest(minor, 0)) filter (where day >= ${recent}), 0) as recent_credits_minor
    from (${items}) as items`.execute(db);
  const oldest =
    await sql<Item>`select * from (${items}) as items order by day, id limit ${MOST_LISTED}`.execute(db);
  return { ...(rows[0] as Omit<Side, 'items'>), items: oldest.rows };
}

/** The open credits that are probably in the books already, and so in the balances. A transaction stands for one line at most. */
async function seemBooked(db: Db, currency: string, inBooks: RawBuilder<Item>): Promise<bigint> {
  const lines = await db
    .selectFrom('bank.lines')
    .selectAll()
    .where(
      sql<boolean>`status = 'Open' and rest_minor > 0 and currency = ${currency} and rest_minor in (select minor from (${inBooks}) as items)`,
    )
    .orderBy('id')
    .limit(MOST_LISTED)
    .execute();
  const taken = new Map<string, bigint>();
  for (const candidates of await candidatesOf(db, lines)) {
    const twin = candidates.find(({ id, status }) => status === 'Completed' && !taken.has(id));
    if (twin) taken.set(twin.id, twin.amountMinor);
  }
  return [...taken.values()].reduce((sum, minor) => sum + minor, 0n);
}
