import type { Kysely, Transaction, Updateable } from 'kysely';
import { orNotFound } from '@app/platform';
import type { EventsTables, WebhookRow } from '../events.tables';

export async function findWebhook(db: Kysely<EventsTables>, id: string): Promise<WebhookRow> {
  return orNotFound(
    await db.selectFrom('events.webhooks').selectAll().where('id', '=', id).executeTakeFirst(),
  );
}

export async function lockWebhook(db: Transaction<EventsTables>, id: string): Promise<WebhookRow> {
  return orNotFound(
    await db.selectFrom('events.webhooks').selectAll().where('id', '=', id).forUpdate().executeTakeFirst(),
  );
}

export function updateWebhook(
  db: Transaction<EventsTables>,
  id: string,
  values: Updateable<EventsTables['events.webhooks']>,
): Promise<WebhookRow> {
  return db
    .updateTable('events.webhooks')
    .set(values)
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirstOrThrow();
}
