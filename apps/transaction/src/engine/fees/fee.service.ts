import { Injectable } from '@nestjs/common';
import type { Transaction } from 'kysely';
import type { SentType } from '@app/contracts';
import { feeOf, mostPayable, parseAmountOrZero } from '@app/money';
import {
  AuditTrail,
  Database,
  holdLock,
  invalidField,
  keptFor,
  NO_SUBJECT,
  refuseIfChanged,
  type Statement,
} from '@app/platform';
import { minorOf } from '../creation/creation.dto';
import type { Intent } from '../transaction.intent';
import type { FeeSchedule, TransactionTables } from '../transaction.tables';
import {
  type FeeParam,
  type FeePricesDto,
  type FeeScheduleDto,
  type FeeSchedulePageDto,
  toFeeSchedule,
} from './fee.dto';

/** So a change made on another replica applies here within a second. */
const TRUSTED_FOR_MS = 500;

const ALL: Statement<FeeSchedule> = {
  sql: `
    select type, currency, fixed_minor as "fixedMinor", basis_points as "basisPoints",
      min_minor as "minMinor", max_minor as "maxMinor", version
    from transaction.fees order by type, currency`,
  parameters: [],
};

@Injectable()
export class FeeService {
  private current = this.newCache();

  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly audit: AuditTrail,
  ) {}

  /** `null` if there is nothing to pay. */
  async price(
    type: SentType,
    { amountMinor, currency }: Pick<Intent, 'amountMinor' | 'currency'>,
  ): Promise<bigint | null> {
    const schedule = await this.scheduleOf(type, currency);
    const feeMinor = schedule ? feeOf(schedule, amountMinor) : 0n;
    return feeMinor > 0n ? feeMinor : null;
  }

  /** The most that a customer can pay out of `availableMinor`. */
  async mostPayable(type: SentType, currency: string, availableMinor: bigint): Promise<bigint> {
    return mostPayable(await this.scheduleOf(type, currency), availableMinor);
  }

  /** There are at most two for each currency, and so they are one page. */
  async list(): Promise<FeeSchedulePageDto> {
    return { items: (await this.db.batches.run(ALL)).map(toFeeSchedule), nextCursor: null };
  }

  async set(
    key: FeeParam,
    { fixed, basisPoints, min, max, reason, version }: FeePricesDto,
  ): Promise<FeeScheduleDto> {
    const read = (name: string, amount?: string | number | null): bigint | null =>
      minorOf(name, amount ?? undefined, key.currency, parseAmountOrZero);
    const [minMinor, maxMinor] = [read('min', min), read('max', max)];
    if (minMinor !== null && maxMinor !== null && minMinor > maxMinor)
      throw invalidField('min', 'above_other', 'must not be above max', { other: 'max' });
    const { type, currency } = key;
    const schedule = {
      type,
      currency,
      fixedMinor: read('fixed', fixed) ?? 0n,
      basisPoints,
      minMinor,
      maxMinor,
    };
    return this.change(key, version, async (db, before) => {
      const stored = await db
        .insertInto('transaction.fees')
        .values(schedule)
        .returningAll()
        .executeTakeFirstOrThrow();
      const after = toFeeSchedule(stored);
      await this.audit.record(db, { action: 'fee.set', subjectId: NO_SUBJECT, before, after, reason });
      return after;
    });
  }

  remove(key: FeeParam, version: number | undefined): Promise<void> {
    return this.change(key, version, async (db, before) => {
      if (before)
        await this.audit.record(db, { action: 'fee.remove', subjectId: NO_SUBJECT, before, after: key });
    });
  }

  /** Deletes a fee, and has `finish` say what takes its place. A fee that is not set has the version 0. */
  private async change<Result>(
    key: FeeParam,
    version: number | undefined,
    finish: (db: Transaction<TransactionTables>, before?: FeeScheduleDto) => Promise<Result>,
  ): Promise<Result> {
    const result = await this.db.atomically(async (db) => {
      await holdLock(db, 'transaction:fees');
      const old = await db
        .deleteFrom('transaction.fees')
        .where((where) => where.and(key))
        .returningAll()
        .executeTakeFirst();
      refuseIfChanged(version, old?.version ?? 0);
      return finish(db, old && toFeeSchedule(old));
    });
    this.current = this.newCache();
    return result;
  }

  private async scheduleOf(type: SentType, currency: string): Promise<FeeSchedule | undefined> {
    return (await this.current()).find((each) => each.type === type && each.currency === currency);
  }

  private newCache(): () => Promise<FeeSchedule[]> {
    return keptFor(TRUSTED_FOR_MS, () => this.db.batches.run(ALL));
  }
}
