import { Injectable } from '@nestjs/common';
import type { KycStatus } from '@app/contracts';
import { formatAmount, parseAmountOrZero } from '@app/money';
import {
  AuditTrail,
  Database,
  holdLock,
  keptFor,
  NO_SUBJECT,
  refuseIfChanged,
  type Statement,
} from '@app/platform';
import { minorOf } from '../creation/creation.dto';
import type { Limit, TransactionTables } from '../transaction.tables';
import { LimitDto, LimitPageDto, LimitParam, LimitTermsDto, OwnLimitPageDto, toLimit } from './limit.dto';
import { capOf, raiserOf } from './limit.rules';

/** So a change made on another replica applies here within a second. */
const TRUSTED_FOR_MS = 500;

const ALL: Statement<Limit> = {
  sql: 'select kyc_status as "kycStatus", currency, max_balance_minor as "maxBalanceMinor", version from transaction.limits order by currency, kyc_status',
  parameters: [],
};

/** The most that a customer may hold, by KYC status. The ledger enforces it, under the wallet's lock. */
@Injectable()
export class LimitService {
  private current = keptFor(TRUSTED_FOR_MS, () => this.read());

  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly audit: AuditTrail,
  ) {}

  async existIn(currency: string): Promise<boolean> {
    return (await this.current()).some((each) => each.currency === currency);
  }

  async capOf(kycStatus: KycStatus, currency: string): Promise<bigint | undefined> {
    return capOf(await this.current(), kycStatus, currency);
  }

  async list(): Promise<LimitPageDto> {
    return { items: (await this.read()).map(toLimit), nextCursor: null };
  }

  async listFor(kycStatus: KycStatus): Promise<OwnLimitPageDto> {
    const limits = await this.current();
    const items = [...new Set(limits.map(({ currency }) => currency))].flatMap((currency) => {
      const shownFor = (status: KycStatus | null): string | null => {
        const capMinor = status === null ? undefined : capOf(limits, status, currency);
        return capMinor === undefined ? null : formatAmount(capMinor, currency);
      };
      const [maxBalance, raisedBy] = [shownFor(kycStatus), raiserOf(limits, kycStatus, currency) ?? null];
      return maxBalance === null ? [] : { currency, maxBalance, raisedBy, raisedTo: shownFor(raisedBy) };
    });
    return { items, nextCursor: null };
  }

  /** With no `maxBalance`, it removes the limit. One that is not set has the version 0. */
  async change(
    { kycStatus, currency }: LimitParam,
    { maxBalance, reason, version }: Partial<LimitTermsDto>,
  ): Promise<LimitDto | undefined> {
    const key = { kycStatus, currency };
    const maxBalanceMinor = minorOf('maxBalance', maxBalance, currency, parseAmountOrZero);
    const limit = await this.db.atomically(async (db) => {
      await holdLock(db, 'transaction:limits');
      const old = await db
        .deleteFrom('transaction.limits')
        .where((where) => where.and(key))
        .returningAll()
        .executeTakeFirst();
      refuseIfChanged(version, old?.version ?? 0);
      const after =
        maxBalanceMinor === null
          ? undefined
          : toLimit(
              await db
                .insertInto('transaction.limits')
                .values({ ...key, maxBalanceMinor })
                .returningAll()
                .executeTakeFirstOrThrow(),
            );
      if (old ?? after)
        await this.audit.record(db, {
          action: after ? 'limit.set' : 'limit.remove',
          subjectId: NO_SUBJECT,
          before: old && toLimit(old),
          after: after ?? key,
          reason,
        });
      return after;
    });
    this.current = keptFor(TRUSTED_FOR_MS, () => this.read());
    return limit;
  }

  private read(): Promise<Limit[]> {
    return this.db.batches.run(ALL);
  }
}
