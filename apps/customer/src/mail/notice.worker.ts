import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { Database, PeriodicWorker } from '@app/platform';
import { messageOf } from '@app/security';
import { customerWith } from '../customer.repository';
import type { CustomerTables } from '../customer.tables';
import { Mailer } from './mailer';

const TRIED_FOR_MS = 3 * 86_400_000;

/** Mails a notice to a customer's old address when their email has changed. After a crash, one may be sent twice. */
@Injectable()
export class NoticeWorker extends PeriodicWorker {
  protected readonly pauseMs = 5_000;

  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly mailer: Mailer,
  ) {
    super();
  }

  protected async round(): Promise<boolean> {
    if (!this.mailer.isOn) return false;
    const due = this.db
      .selectFrom('customer.notices')
      .select('id')
      .where('nextAttemptAt', '<=', sql<Date>`now()`);
    // The next attempt is set before this one, which keeps other replicas off the notice. The older it is, the longer
    // the wait.
    const notice = await this.db
      .updateTable('customer.notices')
      .set({ nextAttemptAt: sql`now() + greatest((now() - created_at) / 4, interval '1 minute')` })
      .where('id', '=', due.orderBy('nextAttemptAt').limit(1).forUpdate().skipLocked())
      .returningAll()
      .executeTakeFirst();
    if (!notice) return false;

    const { id, customerId, email, createdAt } = notice;
    const { language, timeZone } = await customerWith(this.db, { id: customerId });
    try {
      // It does not name the new address: this one may be in other hands by now.
      await this.mailer.send({ email, language, timeZone }, 'emailChanged', createdAt);
    } catch (error) {
      const isLast = Date.now() - createdAt.getTime() > TRIED_FOR_MS;
      const outlook = isLast ? 'will not be' : 'has not yet been';
      this.logger.warn(
        `The old address of customer ${customerId} ${outlook} told of its change: ${messageOf(error)}`,
      );
      if (!isLast) return true;
    }
    await this.db.deleteFrom('customer.notices').where('id', '=', id).execute();
    return true;
  }
}
