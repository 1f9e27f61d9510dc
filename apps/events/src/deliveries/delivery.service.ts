import { Injectable } from '@nestjs/common';
import { sql, type Transaction } from 'kysely';
import { AuditTrail, Database, newIdentity, orNotFound, toPage } from '@app/platform';
import { positionBefore, readHead } from '../event.positions';
import type { EventsTables, WebhookRow } from '../events.tables';
import { toWebhook, type WebhookDto } from '../webhooks/webhook.dto';
import { WebhookInactive } from '../webhooks/webhook.errors';
import { findWebhook, lockWebhook, updateWebhook } from '../webhooks/webhook.repository';
import {
  type AttemptDto,
  type DeliveriesQuery,
  type DeliveryDto,
  type DeliveryPageDto,
  toDelivery,
} from './delivery.dto';
import { QUEUED_AGAIN } from './delivery.queue';
import { DeliverySender } from './delivery.sender';

@Injectable()
export class DeliveryService {
  constructor(
    private readonly db: Database<EventsTables>,
    private readonly audit: AuditTrail,
    private readonly sender: DeliverySender,
  ) {}

  async list(webhookId: string, query: DeliveriesQuery): Promise<DeliveryPageDto> {
    await findWebhook(this.db, webhookId);
    let select = this.db
      .selectFrom('events.deliveries as d')
      .innerJoin('events.events as e', 'e.position', 'd.position')
      .selectAll('d')
      .select(['e.id', 'e.type', 'e.timestamp'])
      .where('webhookId', '=', webhookId);
    if (query.status) select = select.where('status', '=', query.status);
    if (query.isFailing)
      select = select.where(sql<boolean>`(status = 'Failed' or (status = 'Pending' and failures > 0))`);
    if (query.cursor) select = select.where('d.position', '<', BigInt(query.cursor));
    const rows = await select
      .orderBy('d.position', 'desc')
      .limit(query.limit + 1)
      .execute();
    return toPage(rows, query, toDelivery, ({ position }) => String(position));
  }

  /** One try, which is in no feed or delivery log, and counts neither for the endpoint nor against it. */
  async test(webhookId: string): Promise<AttemptDto> {
    const send = await this.sender.to(await findWebhook(this.db, webhookId));
    const { id, createdAt } = newIdentity();
    const event = { id, type: 'webhook.test', timestamp: createdAt.toISOString(), data: { webhookId } };
    await this.audit.recordAlone({ action: 'webhook.test', subjectId: webhookId, after: { id } });
    return (await send(event)).attempt;
  }

  retry(webhookId: string, id: string): Promise<DeliveryDto> {
    return this.db.atomically(async (db) => {
      await unpause(db, webhookId);
      const event = orNotFound(
        await db.selectFrom('events.events').selectAll().where('id', '=', id).executeTakeFirst(),
      );
      const delivery = await db
        .updateTable('events.deliveries')
        .set(QUEUED_AGAIN)
        .where('webhookId', '=', webhookId)
        .where('position', '=', event.position)
        .returningAll()
        .executeTakeFirst();
      const answer = toDelivery({ ...event, ...orNotFound(delivery) });
      await this.audit.record(db, {
        action: 'webhook.retry',
        subjectId: webhookId,
        after: { deliveryId: id },
      });
      return answer;
    });
  }

  replay(webhookId: string, from: Date): Promise<WebhookDto> {
    return this.db.atomically(async (db) => {
      const webhook = await unpause(db, webhookId);
      const position = await positionBefore(db, from, await readHead(db));
      if (position < webhook.position) await updateWebhook(db, webhookId, { position });
      await this.audit.record(db, { action: 'webhook.replay', subjectId: webhookId, after: { from } });
      return toWebhook(webhook);
    });
  }
}

/** An admin who asks for a delivery knows better than the endpoint's last `Retry-After`. */
async function unpause(db: Transaction<EventsTables>, webhookId: string): Promise<WebhookRow> {
  if (!(await lockWebhook(db, webhookId)).isActive) throw new WebhookInactive();
  return updateWebhook(db, webhookId, { pausedUntil: null });
}
