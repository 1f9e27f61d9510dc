import { Injectable, type OnModuleInit, Optional } from '@nestjs/common';
import { sql } from 'kysely';
import { FeedContract, type WalletEvent } from '@app/contracts';
import { Database, describeFailure, largestPage, PeriodicWorker } from '@app/platform';
import { registered } from '../customer.repository';
import type { CustomerTables } from '../customer.tables';
import { Mailer } from '../mail/mailer';
import { type AddressedNotice, NoticeQueue } from './notice.queue';
import { FRESH_FOR_MS, isWanted, noticesOf, numbersIn } from './notice.rules';
import { NoticeSender } from './notice.sender';

type Place = CustomerTables['customer.feedPlace'];

/** Turns events into notices. They are stored in the commit that moves the cursor, so each is stored once, by any replica. */
@Injectable()
export class FeedFollower extends PeriodicWorker implements OnModuleInit {
  protected readonly pauseMs = 500;

  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly mailer: Mailer,
    private readonly queue: NoticeQueue,
    private readonly sender: NoticeSender,
    @Optional() private readonly feed?: FeedContract,
  ) {
    super();
  }

  /** Notices begin when they are turned on, also for the second time. */
  async onModuleInit(): Promise<void> {
    const marking = this.mailer.sendsNotices
      ? this.place()
      : this.db.deleteFrom('customer.feedPlace').execute();
    // A process still starts on a database that is read-only.
    await marking.catch((error: unknown) =>
      this.logger.warn(`Where notices begin was not stored: ${describeFailure(error)}`),
    );
  }

  protected async round(): Promise<boolean> {
    if (!this.feed || !this.mailer.sendsNotices) return false;
    const place = await this.place();
    const oldestMs = Date.now() - FRESH_FOR_MS;
    const { events, isPlaceLost } = await this.feed.next({
      // After a long stop, the feed is not searched through all that is stale.
      afterId: place.latest.getTime() < oldestMs ? null : place.afterId,
      fromMs: Math.max(place.since.getTime(), oldestMs),
    });
    if (isPlaceLost) {
      await this.move(place, { afterId: null, since: new Date(place.latest.getTime() + 1) }, []);
      return true;
    }
    const last = events.at(-1);
    if (!last) return false;
    const latest = new Date(
      Math.max(place.latest.getTime(), ...events.map(({ timestamp }) => Date.parse(timestamp))),
    );
    await this.move(place, { afterId: last.id, latest }, await this.noticesFor(events));
    this.sender.wake();
    return events.length === largestPage().limit;
  }

  private async place(): Promise<Place> {
    const place = await this.db.selectFrom('customer.feedPlace').selectAll().executeTakeFirst();
    if (place) return place;
    const now = new Date();
    await this.db
      .insertInto('customer.feedPlace')
      .values({ since: now, latest: now })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    return this.place();
  }

  private async noticesFor(events: WalletEvent[]): Promise<AddressedNotice[]> {
    const found = await registered(this.db)
      .where(sql<boolean>`customer_number = any(${events.flatMap(numbersIn)})`)
      .execute();
    const customers = new Map(found.map((customer) => [customer.customerNumber, customer]));
    return events
      .flatMap((event) => noticesOf(event, (number) => customers.get(number)?.identityId))
      .flatMap(({ customerNumber, ...notice }) => {
        const customer = customers.get(customerNumber);
        return customer && isWanted(customer, notice.kind) ? { ...notice, customerId: customer.id } : [];
      });
  }

  /** Does nothing if another replica has moved on from `place`. */
  private move({ afterId, since }: Place, to: Partial<Place>, notices: AddressedNotice[]): Promise<void> {
    return this.db.atomically(async (db) => {
      const { numUpdatedRows } = await db
        .updateTable('customer.feedPlace')
        .set(to)
        .where('afterId', 'is not distinct from', afterId)
        .where('since', '=', since)
        .executeTakeFirst();
      if (numUpdatedRows > 0n) await this.queue.add(db, notices);
    });
  }
}
