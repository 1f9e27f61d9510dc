import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { Database } from '@app/platform';
import type { EventRow, EventsTables, WebhookRow } from '../events.tables';
import { updateWebhook } from '../webhooks/webhook.repository';
import { ANSWER_WITHIN_MS } from './delivery.sender';

/** Per webhook and process. */
export const MOST_UNDER_WAY = 16;
const MOST_QUEUED_AT_ONCE = 200;
const MOST_REQUEUED_AT_ONCE = 1_000;
const LEASE_SECONDS = (2 * ANSWER_WITHIN_MS) / 1000;

export interface WebhookWithWork extends WebhookRow {
  isBehind: boolean;
  /** Counted no further than `MOST_UNDER_WAY`. */
  due: number;
}

export interface Claimed extends EventRow {
  failures: number;
}

/** Makes a delivery due now, with its whole schedule before it. */
export const QUEUED_AGAIN = { status: 'Pending', failures: 0, nextAttemptAt: sql<Date>`now()` } as const;

/**
 * Each webhook reads the feed at its own pace, and a delivery gets its row only when its turn is near. So a dead
 * endpoint costs no writes for the events that wait for it, and a replay only sets its position back.
 */
@Injectable()
export class DeliveryQueue {
  constructor(private readonly db: Database<EventsTables>) {}

  async webhooksWithWork(): Promise<WebhookWithWork[]> {
    const { rows } = await sql<WebhookWithWork>`
      select * from (
        select webhooks.*, greatest(webhooks.position, pruned_position) < head.position as is_behind,
          (select count(*)::int from (
            select from events.deliveries where webhook_id = id and status = 'Pending' and next_attempt_at <= now()
            order by next_attempt_at limit ${MOST_UNDER_WAY}) as first) as due
        from events.webhooks, events.head where is_active and (paused_until is null or paused_until <= now())
      ) as active where is_starting_over or is_behind or due > 0`.execute(this.db);
    return rows;
  }

  /**
   * Queues a delivery for each of the next events that a webhook subscribes to. Answers true if there was none
   * among them and more events may follow, so that the caller goes on at once.
   */
  async queueNext(webhookId: string): Promise<boolean> {
    const { rows } = await sql<{ isIdle: boolean }>`
      with webhook as (
        select greatest(position, (select pruned_position from events.head)) as start, types from events.webhooks
        where id = ${webhookId} for no key update skip locked
      ), next as (
        select position, types = '{}' or type = any(types) as is_wanted from webhook, lateral (
          select position, type from events.events where position > start order by position limit ${MOST_QUEUED_AT_ONCE}
        ) as events
      ), queued as (
        insert into events.deliveries (webhook_id, position) select ${webhookId}, position from next where is_wanted
        on conflict (webhook_id, position) do update set status = 'Pending', failures = 0, next_attempt_at = now()
      )
      update events.webhooks set position = last
      from (select max(position) as last, count(*), bool_or(is_wanted) as wants_any from next) as read
      where id = ${webhookId} and last is not null
      returning count = ${MOST_QUEUED_AT_ONCE} and not wants_any as is_idle`.execute(this.db);
    return rows[0]?.isIdle ?? false;
  }

  /** One step of starting over: some deliveries that have failed, or wait for their next try, become due. */
  requeueSome(webhookId: string): Promise<void> {
    return this.db.atomically(async (db) => {
      const webhook = await db
        .selectFrom('events.webhooks')
        .select('isStartingOver')
        .where('id', '=', webhookId)
        .forNoKeyUpdate()
        .executeTakeFirst();
      if (!webhook?.isStartingOver) return;
      const { numUpdatedRows } = await db
        .updateTable('events.deliveries')
        .set(QUEUED_AGAIN)
        .where('webhookId', '=', webhookId)
        .where(
          sql<boolean>`position = any(array(
            select position from events.deliveries where webhook_id = ${webhookId} and status = 'Failed' union all
            select position from events.deliveries
            where webhook_id = ${webhookId} and status = 'Pending' and next_attempt_at > now()
            limit ${MOST_REQUEUED_AT_ONCE}))`,
        )
        .executeTakeFirstOrThrow();
      if (numUpdatedRows < MOST_REQUEUED_AT_ONCE)
        await updateWebhook(db, webhookId, { isStartingOver: false });
    });
  }

  /**
   * Takes due deliveries for this process, for the time of a lease. If the process dies, they fall due again
   * when that ends.
   */
  async claim(webhookId: string, most: number): Promise<Claimed[]> {
    const { rows } = await sql<Claimed>`
      with leased as (
        update events.deliveries set next_attempt_at = now() + make_interval(secs => ${LEASE_SECONDS})
        where webhook_id = ${webhookId} and position = any(array(
          select position from events.deliveries
          where webhook_id = ${webhookId} and status = 'Pending' and next_attempt_at <= now()
          order by next_attempt_at, position limit ${most} for no key update skip locked))
        returning position, failures
      )
      select position, failures, id, type, timestamp, data from leased join events.events using (position)
      order by position`.execute(this.db);
    return rows;
  }
}
