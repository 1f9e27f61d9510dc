import { Injectable } from '@nestjs/common';
import { type SelectQueryBuilder, sql, type Transaction } from 'kysely';
import { WalletContract } from '@app/contracts';
import {
  AuditTrail,
  ChangedMeanwhile,
  Database,
  DAY_MS,
  holdLock,
  invalidField,
  keptFor,
  newIdentity,
  SecondApproverNeeded,
} from '@app/platform';
import type { Caller } from '@app/security';
import type { TransactionTables } from '../../engine/transaction.tables';
import { NoRateWaiting } from './exchange.errors';
import { isFarFrom } from './exchange.rules';
import { type Db, IS_VALID, type RateRow } from './exchange.tables';
import { type RateDecisionDto, type RateDto, type RatePageDto, type RateTermsDto, toRate } from './rate.dto';

const LONGEST_DAYS = 7;
/** For a caller who adds exactly seven days to a clock that is a little ahead. */
const CLOCK_MARGIN_MS = 5_000;
const CURRENCIES_KEPT_MS = 2_000;

type Change = Transaction<TransactionTables>;

/** Whoever sets rates can make money, so a first rate and a large move need two people. */
@Injectable()
export class RateService {
  private readonly offered = keptFor(CURRENCIES_KEPT_MS, () => this.wallets.currencies());

  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly audit: AuditTrail,
    private readonly wallets: WalletContract,
  ) {}

  /** Those at which customers can exchange now. */
  async valid(): Promise<{ base: string; rates: RateRow[] }> {
    const [base, ...others] = await this.offered();
    const rates = await this.db
      .selectFrom('transaction.rates')
      .selectAll()
      .where(IS_VALID)
      .where('base', '=', base)
      .orderBy('currency')
      .execute();
    return { base, rates: rates.filter(({ currency }) => others.includes(currency)) };
  }

  async list(): Promise<RatePageDto> {
    const [[base], rows] = await Promise.all([this.offered(), ratesOfNow(this.db).execute()]);
    return { items: rows.map((row) => toRate(row, base)), nextCursor: null, base };
  }

  /** It takes the place of any that waits. Until it is in force, the present rate stays. */
  async set(caller: Caller, currency: string, { reason, ...terms }: RateTermsDto): Promise<RateDto> {
    const [base, ...others] = await this.offered();
    if (!others.includes(currency))
      throw invalidField(
        'currency',
        'not_one_of',
        `must be one of ${others.join(', ')}: every rate is against ${base}`,
        { choices: others },
      );
    const leftMs = terms.validUntil.getTime() - Date.now();
    if (leftMs <= 0 || leftMs > LONGEST_DAYS * DAY_MS + CLOCK_MARGIN_MS)
      throw invalidField('validUntil', 'not_within_days', `must be within the next ${LONGEST_DAYS} days`, {
        max: LONGEST_DAYS,
      });

    return this.changing(currency, async (db, current, waiting) => {
      const { id, createdAt: setAt } = newIdentity();
      const sent: RateRow = {
        ...terms,
        id,
        currency,
        base,
        setBy: caller.id,
        setAt,
        approvedBy: null,
        inForceAt: null,
        status: 'Waiting',
      };
      // The same again only lasts longer, and so ends no quote and spoils no approval.
      const same = [current, waiting].find(
        (each) =>
          each?.base === base &&
          each.rate === terms.rate &&
          each.marginBasisPoints === terms.marginBasisPoints &&
          (each === current || each.setBy === caller.id),
      );
      if (waiting && waiting !== same) await update(db, waiting, { status: 'Dropped' });
      let stored: RateRow;
      if (same) stored = await update(db, same, { validUntil: terms.validUntil, setAt });
      else {
        stored = await db
          .insertInto('transaction.rates')
          .values(sent)
          .returningAll()
          .executeTakeFirstOrThrow();
        if (!(await needsApproval(db, sent))) stored = await putInForce(db, stored, current, null);
      }
      const after = toRate(stored, base);
      await this.audit.record(db, {
        action: 'rate.set',
        subjectId: stored.id,
        before: current && toRate(current, base),
        after,
        reason,
      });
      return after;
    });
  }

  async approve(caller: Caller, currency: string, { id, reason }: RateDecisionDto): Promise<RateDto> {
    const [base] = await this.offered();
    return this.changing(currency, async (db, current, waiting) => {
      if (!waiting && current?.approvedBy === caller.id && (id ?? current.id) === current.id)
        return toRate(current, base);
      if (!waiting || toRate(waiting, base).status !== 'Waiting') throw new NoRateWaiting();
      if ((id ?? waiting.id) !== waiting.id) throw new ChangedMeanwhile();
      if (waiting.setBy === caller.id) throw new SecondApproverNeeded();
      const after = toRate(await putInForce(db, waiting, current, caller.id), base);
      await this.audit.record(db, {
        action: 'rate.approve',
        subjectId: waiting.id,
        before: current && toRate(current, base),
        after,
        reason,
      });
      return after;
    });
  }

  reject(currency: string, { id, reason }: RateDecisionDto): Promise<void> {
    return this.changing(currency, async (db, _, waiting) => {
      if (!waiting) throw new NoRateWaiting();
      if ((id ?? waiting.id) !== waiting.id) throw new ChangedMeanwhile();
      await this.end(db, waiting, 'rate.reject', reason);
    });
  }

  /** Also one that waits. */
  remove(currency: string): Promise<void> {
    return this.changing(currency, async (db, ...rates) => {
      for (const rate of rates) if (rate) await this.end(db, rate, 'rate.remove', null);
    });
  }

  private async end(db: Change, rate: RateRow, action: string, reason: string | null): Promise<void> {
    await update(db, rate, { status: rate.status === 'Current' ? 'Past' : 'Dropped' });
    await this.audit.record(db, {
      action,
      subjectId: rate.id,
      before: toRate(rate, rate.base),
      after: { currency: rate.currency },
      reason,
    });
  }

  private changing<Result>(
    currency: string,
    change: (db: Change, current?: RateRow, waiting?: RateRow) => Promise<Result>,
  ): Promise<Result> {
    return this.db.atomically(async (db) => {
      await holdLock(db, `transaction:rate:${currency}`);
      const rows = await ratesOfNow(db).where('currency', '=', currency).execute();
      return change(
        db,
        rows.find(({ status }) => status === 'Current'),
        rows.find(({ status }) => status === 'Waiting'),
      );
    });
  }
}

export function ratesOfNow(db: Db): SelectQueryBuilder<TransactionTables, 'transaction.rates', RateRow> {
  return db
    .selectFrom('transaction.rates')
    .selectAll()
    .where(sql<boolean>`status in ('Waiting', 'Current')`)
    .orderBy('currency')
    .orderBy('status');
}

function update(db: Change, { id }: RateRow, values: Partial<RateRow>): Promise<RateRow> {
  return db
    .updateTable('transaction.rates')
    .set(values)
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirstOrThrow();
}

async function putInForce(
  db: Change,
  rate: RateRow,
  current: RateRow | undefined,
  approvedBy: string | null,
): Promise<RateRow> {
  if (current) await update(db, current, { status: 'Past' });
  // Always after the one before, also if the clock has been set back.
  return update(db, rate, {
    status: 'Current',
    approvedBy,
    inForceAt: new Date(Math.max(Date.now(), (current?.inForceAt?.getTime() ?? 0) + 1)),
  });
}

/**
 * A rate is compared with the last that was in force, removed or not. So that small steps do not add up, it is also
 * compared with that of 24 hours ago, or with a later one that two people have agreed on.
 */
async function needsApproval(db: Change, { currency, base, rate }: RateRow): Promise<boolean> {
  const latest = db
    .selectFrom('transaction.rates')
    .select('rate')
    .where((where) => where.and({ currency, base }))
    .where('inForceAt', 'is not', null)
    .orderBy('inForceAt', 'desc')
    .limit(1);
  const anchor = latest.where(
    sql<boolean>`(approved_by is not null or in_force_at <= ${new Date(Date.now() - DAY_MS)})`,
  );
  return [await latest.executeTakeFirst(), await anchor.executeTakeFirst()].some(
    (known) => !known || isFarFrom(known.rate, rate),
  );
}
