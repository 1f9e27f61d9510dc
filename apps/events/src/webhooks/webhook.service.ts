import { Injectable } from '@nestjs/common';
import { EVENT_TYPES } from '@app/contracts';
import {
  AuditTrail,
  Database,
  holdLock,
  invalidField,
  newestFirst,
  newIdentity,
  refuseIfChanged,
  toPage,
} from '@app/platform';
import { DeliverySender } from '../deliveries/delivery.sender';
import { readHead } from '../event.positions';
import type { EventsTables, WebhookRow } from '../events.tables';
import { SecretBox } from './secret.box';
import { targetFault } from './target.rules';
import {
  toWebhook,
  type Webhook,
  type WebhookChangeDto,
  type WebhookCreationDto,
  type WebhookPageDto,
  type WebhooksQuery,
  type WebhookWithSecretDto,
} from './webhook.dto';
import { MOST_WEBHOOKS, TooManyWebhooks } from './webhook.errors';
import { findWebhook, lockWebhook, updateWebhook } from './webhook.repository';

const OLD_SECRET_SIGNS_FOR_MS = 86_400_000;

@Injectable()
export class WebhookService {
  constructor(
    private readonly db: Database<EventsTables>,
    private readonly audit: AuditTrail,
    private readonly box: SecretBox,
    private readonly sender: DeliverySender,
  ) {}

  async get(id: string): Promise<Webhook> {
    return toWebhook(await findWebhook(this.db, id));
  }

  async list(query: WebhooksQuery): Promise<WebhookPageDto> {
    const rows = await newestFirst(this.db.selectFrom('events.webhooks').selectAll(), query).execute();
    return toPage(rows, query, toWebhook);
  }

  create({
    url,
    types = [],
    description,
    isActive = true,
  }: WebhookCreationDto): Promise<WebhookWithSecretDto> {
    const identity = newIdentity();
    const secret = this.box.create(identity.id);
    const values = {
      ...identity,
      url: this.checked(url),
      types: eachOnce(types),
      description,
      isActive,
      secret: secret.sealed,
    };
    return this.db.atomically(async (db) => {
      await holdLock(db, 'events:webhooks');
      const others = await db.selectFrom('events.webhooks').select('id').execute();
      if (others.length >= MOST_WEBHOOKS) throw new TooManyWebhooks();
      const { position } = await readHead(db);
      const after = toWebhook(
        await db
          .insertInto('events.webhooks')
          .values({ ...values, position })
          .returningAll()
          .executeTakeFirstOrThrow(),
      );
      await this.audit.record(db, { action: 'webhook.create', subjectId: after.id, after });
      return { ...after, secret: secret.shown };
    });
  }

  change(id: string, change: WebhookChangeDto): Promise<Webhook> {
    const { description, isActive } = change;
    const url = change.url && this.checked(change.url);
    return this.update(id, 'webhook.change', change.version, (row) => ({
      url: url ?? row.url,
      types: change.types && eachOnce(change.types),
      description,
      isActive,
      ...(isActive && { disabledReason: null }),
      // It starts afresh, with three more days.
      ...(((url ?? row.url) !== row.url || (isActive && !row.isActive)) && {
        isStartingOver: true,
        failingSince: null,
        pausedUntil: null,
      }),
    }));
  }

  async rotateSecret(id: string): Promise<WebhookWithSecretDto> {
    const { shown, sealed } = this.box.create(id);
    const webhook = await this.update(id, 'webhook.rotate_secret', undefined, (row) => ({
      secret: sealed,
      oldSecret: row.secret,
      oldSecretExpiresAt: new Date(Date.now() + OLD_SECRET_SIGNS_FOR_MS),
    }));
    return { ...webhook, secret: shown };
  }

  delete(id: string): Promise<void> {
    return this.db.atomically(async (db) => {
      const before = toWebhook(await lockWebhook(db, id));
      await db.deleteFrom('events.webhooks').where('id', '=', id).execute();
      await this.audit.record(db, { action: 'webhook.delete', subjectId: id, before, after: {} });
    });
  }

  private update(
    id: string,
    action: string,
    version: number | undefined,
    valuesFor: (row: WebhookRow) => Partial<WebhookRow>,
  ): Promise<Webhook> {
    return this.db.atomically(async (db) => {
      const row = await lockWebhook(db, id);
      refuseIfChanged(version, row.version);
      const after = toWebhook(await updateWebhook(db, id, { ...valuesFor(row), version: row.version + 1 }));
      await this.audit.record(db, { action, subjectId: id, before: toWebhook(row), after });
      return after;
    });
  }

  private checked(url: URL): string {
    const fault = targetFault(url, this.sender.policy);
    if (fault) throw invalidField('url', 'forbidden_target', fault);
    return url.href;
  }
}

function eachOnce(types: WebhookRow['types']): WebhookRow['types'] {
  return EVENT_TYPES.filter((type) => types.includes(type));
}
