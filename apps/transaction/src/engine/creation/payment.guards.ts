import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { Kysely, sql, type Transaction } from 'kysely';
import { createdWithin, DAY_MS, holdLock } from '@app/platform';
import { PossibleDuplicate, TooManyRefusals } from '../transaction.errors';
import type { Intent } from '../transaction.intent';
import type { TransactionSettings } from '../transaction.settings';
import type { TransactionRow, TransactionTables } from '../transaction.tables';
import { repeats } from './intent.rules';

const DUPLICATE_WITHIN_MS = 5 * 60_000;

/** A customer's payment that was refused, as the index `transactions_refused` has them. With a word of its status, PostgreSQL might read all that have failed. */
export const IS_REFUSED = `reference is null and original_id is null
  and failure_code not in ('cancelled', 'expired', 'payout_failed')`;

/** What keeps a customer's new payment from being stored at all. */
@Injectable()
export class PaymentGuards {
  constructor(private readonly config: ConfigService<TransactionSettings, true>) {}

  get refusalsPerDay(): number {
    return this.config.get('Transaction', { infer: true }).RefusalsPerDay;
  }

  /** `db` must go on to store the intent, since the lock against its duplicates lasts until then. */
  async check(db: Transaction<TransactionTables>, intent: TransactionRow): Promise<void> {
    await this.refuseFlood(db, intent);
    // A payment request can be paid only once anyway.
    if (intent.idempotencyKey === null && intent.paymentRequestId === null) await refuseDuplicate(db, intent);
  }

  /** Each refusal is stored for good, and costs its sender nothing. So they have only so many in 24 hours. */
  async refuseFlood(db: Kysely<TransactionTables>, { callerId, createdAt }: Intent): Promise<void> {
    const dayAgoMs = createdAt.getTime() - DAY_MS;
    const oldestThatCounts = await db
      .selectFrom('transaction.transactions')
      .select('createdAt')
      .where('callerId', '=', callerId)
      .where(sql.raw<boolean>(IS_REFUSED))
      .where('createdAt', '>', new Date(dayAgoMs))
      .orderBy('createdAt', 'desc')
      .offset(this.refusalsPerDay - 1)
      .limit(1)
      .executeTakeFirst();
    if (!oldestThatCounts) return;
    throw new TooManyRefusals({
      retryAfterSeconds: Math.ceil((oldestThatCounts.createdAt.getTime() - dayAgoMs) / 1000),
    });
  }
}

/** Without a key, a retry cannot be told from a second payment. So neither is made. */
async function refuseDuplicate(db: Transaction<TransactionTables>, intent: Intent): Promise<void> {
  const { callerId, amountMinor, createdAt } = intent;
  await holdLock(db, `transaction:keyless:${callerId}`);
  const keyless = db
    .selectFrom('transaction.transactions')
    .selectAll()
    .where((where) => where.and({ callerId, amountMinor, idempotencyKey: null, reference: null }))
    .where('status', '<>', 'Failed');
  const recent = await createdWithin(keyless, {
    from: new Date(createdAt.getTime() - DUPLICATE_WITHIN_MS),
  }).execute();
  const twin = recent.find((earlier) => repeats(intent, earlier));
  if (twin) throw new PossibleDuplicate({ members: { transactionId: twin.id } });
}
