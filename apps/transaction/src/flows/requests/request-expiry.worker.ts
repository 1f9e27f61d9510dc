import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { Database, MAX_BATCH_SIZE, Outbox, PeriodicWorker } from '@app/platform';
import type { TransactionTables } from '../../engine/transaction.tables';
import { requestEvent } from './request.events';
import { SHOWN_STATUS } from './request.repository';

/**
 * A request shows as `Expired` from its very moment. This stores that, so that it has an event like any other end.
 * With events off it is in no hurry, but still runs: old requests would pile up in the indexes of open ones, and
 * would all be announced on the day that events are turned on.
 */
@Injectable()
export class RequestExpiryWorker extends PeriodicWorker {
  protected readonly pauseMs: number;

  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly outbox: Outbox,
  ) {
    super();
    this.pauseMs = outbox.isOn ? 2_000 : 60_000;
  }

  protected round(): Promise<boolean> {
    return this.db.atomically(async (db) => {
      const due = await db
        .selectFrom('transaction.paymentRequests')
        .select('id')
        .where(sql<boolean>`status = 'Open' and expires_at < now()`)
        .where(SHOWN_STATUS, '=', 'Expired')
        .limit(MAX_BATCH_SIZE)
        .forNoKeyUpdate()
        .skipLocked()
        .execute();
      if (due.length === 0) return false;
      // Asked again under the lock, since a payment may have been stored just before that was taken.
      const expired = await db
        .updateTable('transaction.paymentRequests')
        .set({ status: 'Expired' })
        .where(
          'id',
          'in',
          due.map(({ id }) => id),
        )
        .where(SHOWN_STATUS, '=', 'Expired')
        .returningAll()
        .execute();
      for (const request of expired) await this.outbox.add(db, requestEvent(request));
      return due.length === MAX_BATCH_SIZE;
    });
  }
}
