import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type StreamableFile } from '@nestjs/common';
import { sql } from 'kysely';
import { NIL } from 'uuid';
import { formatAmount } from '@app/money';
import { AuditTrail, Busy, Database, exportFile, NO_SUBJECT } from '@app/platform';
import { SETTLED_UNTIL } from '../accounts/account.statements';
import type { WalletRow, WalletTables } from '../wallet.tables';
import { BALANCES_LAYOUT, type BalancesQuery } from './accounting.dto';

const POSTINGS_END_WITHIN_MS = 5_000;
const LOOK_AGAIN_MS = 10;

/** A posting takes this lock before it reads the time of its entries, and keeps it until it has committed. */
const OPEN_POSTINGS = sql`
  select virtualtransaction from pg_locks
  where relation = 'wallet.wallets'::regclass and mode = 'RowShareLock'
    and database = (select oid from pg_database where datname = current_database())`;

type Row = Pick<WalletRow, 'id' | 'customerId' | 'currency' | 'balanceMinor'>;

/** Every wallet's balance at one moment. The entries up to it are final, so its pages need no snapshot. */
@Injectable()
export class BalancesService {
  constructor(
    private readonly db: Database<WalletTables>,
    private readonly audit: AuditTrail,
  ) {}

  async file({ currency, at: asked, format }: BalancesQuery): Promise<StreamableFile> {
    const moment = await this.finalMoment(asked);
    const at = moment.toISOString();
    await this.audit.recordAlone({
      action: 'balances.export',
      subjectId: NO_SUBJECT,
      after: { currency, at },
    });
    return exportFile(
      { name: ['balances', currency, at.slice(0, 10)].filter(Boolean).join('-'), format },
      BALANCES_LAYOUT,
      (limit, last?: Row) => this.read(moment, currency, last?.id ?? NIL, limit),
      (row) => ({ ...row, balance: formatAmount(row.balanceMinor, row.currency), at }),
    );
  }

  /** The moment asked for, or now if that is earlier, once no posting can add an entry up to it. */
  private async finalMoment(asked?: Date): Promise<Date> {
    const { rows } = await sql<{ moment: Date; isRecent: boolean }>`
      select moment, moment > ${SETTLED_UNTIL} as is_recent
      from least(${asked ?? null}::timestamptz, date_trunc('milliseconds', now()) - interval '1 millisecond') as moment`.execute(
      this.db,
    );
    const { moment, isRecent } = rows[0] as (typeof rows)[number];
    if (isRecent) await this.untilOpenPostingsEnd();
    return moment;
  }

  private async untilOpenPostingsEnd(): Promise<void> {
    const openNow = async (): Promise<string[]> =>
      (await sql<{ virtualtransaction: string }>`${OPEN_POSTINGS}`.execute(this.db)).rows.map(
        (row) => row.virtualtransaction,
      );
    const giveUpAtMs = performance.now() + POSTINGS_END_WITHIN_MS;
    const atFirst = new Set(await openNow());
    while ((await openNow()).some((each) => atFirst.has(each))) {
      if (performance.now() > giveUpAtMs) throw new Busy({ cause: 'a posting has not ended' });
      await sleep(LOOK_AGAIN_MS);
    }
  }

  /** Positions have no gaps, so halving them finds a wallet's last entry up to the moment in a few reads. */
  private async read(
    moment: Date,
    currency: string | undefined,
    after: string,
    limit: number,
  ): Promise<Row[]> {
    const ofWallet = sql`wallet.entries where wallet_id = wallets.id`;
    const { rows } = await sql<Row>`
      select id, customer_id, currency, (
        with recursive search (reached, beyond, balance_minor) as (
          select 0::bigint, entry_count + 1, 0::numeric
          union all
          select case when is_reached then position else reached end,
            case when is_reached then beyond else position end,
            case when is_reached then balance_after_minor else balance_minor end
          from search, lateral (
            select position, balance_after_minor, created_at <= ${moment} as is_reached
            from ${ofWallet} and position = (reached + beyond) / 2 and beyond - reached > 1 limit 1
          ) as middle
        )
        select balance_minor from search order by reached desc limit 1
      ) as balance_minor
      from wallet.wallets
      where id > ${after} and currency = coalesce(${currency ?? null}, currency)
        -- A wallet's own time is by another clock than its entries'.
        and (created_at <= ${moment} or (select created_at from ${ofWallet} and position = 1) <= ${moment})
      order by id limit ${limit}`.execute(this.db);
    return rows;
  }
}
