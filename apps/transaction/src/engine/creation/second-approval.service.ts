import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { sql, type Transaction } from 'kysely';
import { exponentOf } from '@app/money';
import { DAY_MS, holdLock } from '@app/platform';
import type { Intent } from '../transaction.intent';
import { hasTrait } from '../transaction.kinds';
import type { TransactionSettings } from '../transaction.settings';
import type { TransactionTables } from '../transaction.tables';

/** In whole units of each currency, unless `Transaction__SecondApprovalAbove` is set. */
const USUAL_LIMIT = 10_000n;

type Asked = Pick<Intent, 'callerId' | 'currency' | 'createdAt' | 'amountMinor' | 'feeMinor' | 'isForced'>;

/** Bounds what one member of staff can move in a day without a colleague. */
@Injectable()
export class SecondApproval {
  constructor(private readonly config: ConfigService<TransactionSettings, true>) {}

  get isOn(): boolean {
    return this.config.get('Transaction', { infer: true }).SecondApprovalAbove !== 'off';
  }

  /** `db` must go on to store what is asked for: its lock keeps the officer's other requests waiting until then. */
  async isNeeded(db: Transaction<TransactionTables>, asked: Asked): Promise<boolean> {
    const limits = this.config.get('Transaction', { infer: true }).SecondApprovalAbove;
    if (limits === 'off') return false;
    const { callerId, currency } = asked;
    await holdLock(db, `transaction:officer:${callerId}`);
    const limitMinor = limits
      ? limits.find((each) => each.currency === currency)?.amountMinor
      : USUAL_LIMIT * 10n ** BigInt(exponentOf(currency));
    if (limitMinor === undefined || asked.isForced) return true;

    const since = new Date(asked.createdAt.getTime() - DAY_MS);
    const allowed = db
      .selectFrom('transaction.allowances')
      .select(sql`coalesce(sum(amount_minor), 0)`.as('minor'))
      .where((where) => where.and({ callerId, currency }))
      .where('createdAt', '>', since);
    const { aloneMinor } = await db
      .selectFrom('transaction.transactions')
      .select(
        sql<bigint>`coalesce(sum(amount_minor + coalesce(fee_minor, 0)), 0) + ${allowed}`.as('aloneMinor'),
      )
      .where('callerId', '=', callerId)
      .where('createdAt', '>', since)
      // The first part lets PostgreSQL use `transactions_by_officer`.
      .where(sql.raw<boolean>(`type <> 'Transfer' and not ${hasTrait('isCustomersOwn')}`))
      .where('currency', '=', currency)
      .where('status', '<>', 'Failed')
      .where('decision', 'is distinct from', 'Approved')
      .executeTakeFirstOrThrow();
    return aloneMinor + asked.amountMinor + (asked.feeMinor ?? 0n) > limitMinor;
  }
}
