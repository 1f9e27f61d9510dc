import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { PeriodicWorker } from '@app/platform';
import { goOnVoiding, HAS_ORDERS } from '../imports/statement.voiding';
import { Reconciler } from '../movements/reconciler';
import { PayoutFileService } from '../payouts/payout-file.service';
import { tryDueLines } from './due.lines';
import { OrderSender } from './order.sender';

/** Does all that a statement, its voiding or a payout file has left to do. Each step is stored first, so any replica goes on after a crash. */
@Injectable()
export class BookingWorker extends PeriodicWorker {
  protected readonly pauseMs = 1_000;

  constructor(
    private readonly reconciler: Reconciler,
    private readonly orders: OrderSender,
    private readonly files: PayoutFileService,
  ) {
    super();
  }

  protected async round(): Promise<boolean> {
    const hasMore = await this.reconciler.inTurn(async (db) => {
      if (!(await this.reconciler.catchUp(db))) return true;
      // Orders that are left over come first, and must not pile up while the transaction module cannot take them.
      const hasSent = (await this.orders.send(db)).ended > 0;
      const hasTried = !hasSent && (await db.transaction().execute(tryDueLines));
      await sql`
        update bank.statements set status = 'Booked'
        where status = 'Booking' and not exists (select from bank.lines where statement_id = statements.id and is_due) and not ${HAS_ORDERS}`.execute(
        db,
      );
      return (await goOnVoiding(db)) || hasSent || hasTried;
    });
    await this.files.finishCutShort();
    return hasMore;
  }
}
