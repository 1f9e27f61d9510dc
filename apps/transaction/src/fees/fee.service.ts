import { Injectable } from '@nestjs/common';
import type { CheckedType } from '@app/contracts';
import { feeOf, parseAmountOrZero } from '@app/money';
import {
  AuditTrail,
  Database,
  holdLock,
  invalidField,
  keptFor,
  NO_SUBJECT,
  type Statement,
} from '@app/platform';
import { minorOf } from '../creation/creation.dto';
import type { FeeSchedule, Intent, TransactionTables } from '../transaction.tables';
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
      min_minor as "minMinor", max_minor as "maxMinor"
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
    type: CheckedType,
    { amountMinor, currency }: Pick<Intent, 'amountMinor' | 'currency'>,
  ): Promise<bigint | null> {
    const schedule = (await this.current()).find((each) => each.type === type && each.currency === currency);
    const feeMinor = schedule ? feeOf(schedule, amountMinor) : 0n;
    return feeMinor > 0n ? feeMinor : null;
  }

  /** There are at most two for each currency, and so they are one page. */
  async list(): Promise<FeeSchedulePageDto> {
    return { items: (await this.db.batches.run(ALL)).map(toFeeSchedule), nextCursor: null };
  }

  async set(key: FeeParam, { fixed, basisPoints, min, max, reason }: FeePricesDto): Promise<FeeScheduleDto> {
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
    await this.replace(key, schedule, reason);
    return toFeeSchedule(schedule);
  }

  remove(key: FeeParam): Promise<void> {
    return this.replace(key, undefined, null);
  }

  private async replace(
    key: FeeParam,
    schedule: FeeSchedule | undefined,
    reason: string | null,
  ): Promise<void> {
    await this.db.atomically(async (db) => {
      await holdLock(db, 'transaction:fees');
      const old = await db
        .deleteFrom('transaction.fees')
        .where((where) => where.and(key))
        .returningAll()
        .executeTakeFirst();
      if (schedule) await db.insertInto('transaction.fees').values(schedule).execute();
      else if (!old) return;
      await this.audit.record(db, {
        action: schedule ? 'fee.set' : 'fee.remove',
        subjectId: NO_SUBJECT,
        before: old && toFeeSchedule(old),
        after: schedule ? toFeeSchedule(schedule) : key,
        reason,
      });
    });
    this.current = this.newCache();
  }

  private newCache(): () => Promise<FeeSchedule[]> {
    return keptFor(TRUSTED_FOR_MS, () => this.db.batches.run(ALL));
  }
}
