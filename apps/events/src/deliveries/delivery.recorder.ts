import { Injectable, Logger } from '@nestjs/common';
import { Counter } from 'prom-client';
import { Batcher, Database, RowShape } from '@app/platform';
import type { WebhookRow } from '../events.tables';
import type { Claimed } from './delivery.queue';
import { isSuccess, nextStep, type Result } from './delivery.rules';

const KEPT_ATTEMPTS = 20;
const GONE = 410;

const attempts = new Counter({
  name: 'wallet_webhook_attempts_total',
  help: 'Tries to deliver an event to a webhook.',
  labelNames: ['outcome'],
});

interface Try extends ReturnType<typeof nextStep> {
  webhookId: string;
  url: string;
  position: bigint;
  attempt: string;
  isGone: boolean;
  pauseSeconds: number | null;
}

const tries = new RowShape<Try>({
  webhookId: 'uuid',
  url: 'text',
  position: 'bigint',
  status: 'text',
  failures: 'integer',
  waitSeconds: 'float8',
  attempt: 'jsonb',
  isGone: 'boolean',
  pauseSeconds: 'float8',
});

const RECORD_TRIES = `
  update events.deliveries set status = try.status, failures = try.failures,
    next_attempt_at = now() + make_interval(secs => "waitSeconds"),
    attempts = attempts[greatest(cardinality(attempts) - ${KEPT_ATTEMPTS - 2}, 1):] || attempt
  from (${tries.select}) as try where webhook_id = "webhookId" and deliveries.position = try.position`;

/** What was sent to an earlier URL says nothing of the present one. */
const RECORD_HEALTH = `
  with health as (
    select "webhookId", url, bool_or(status = 'Delivered') as works, bool_or("isGone") as is_gone, max("pauseSeconds") as pause
    from (${tries.select}) as try group by 1, 2
  ), judged as (
    select id, works, pause,
      case when is_gone then 'Gone' when not works and failing_since < now() - interval '3 days' then 'Failing' end as reason
    from health join events.webhooks on id = "webhookId" and webhooks.url = health.url
    where is_active and (not works or is_gone or pause is not null or failing_since is not null)
  )
  update events.webhooks set failing_since = case when not works then coalesce(failing_since, now()) end,
    paused_until = greatest(paused_until, now() + make_interval(secs => pause)),
    is_active = reason is null, disabled_reason = reason
  from judged where webhooks.id = judged.id and is_active
  returning webhooks.id, reason`;

/** Writes down each try, and what it shows of its endpoint. */
@Injectable()
export class DeliveryRecorder {
  private readonly logger = new Logger(DeliveryRecorder.name);
  private readonly batcher = new Batcher('record delivery', (batch: Try[]) => this.store(batch));

  constructor(private readonly db: Database) {
    for (const outcome of ['delivered', 'failed']) attempts.inc({ outcome }, 0);
  }

  async record(
    { id: webhookId, url }: WebhookRow,
    { position, failures }: Claimed,
    result: Result,
  ): Promise<void> {
    const { attempt, pauseSeconds = null } = result;
    attempts.inc({ outcome: isSuccess(attempt) ? 'delivered' : 'failed' });
    await this.batcher.submit({
      webhookId,
      url,
      position,
      attempt: JSON.stringify(attempt),
      isGone: attempt.status === GONE,
      pauseSeconds,
      ...nextStep(result, failures, Math.random()),
    });
  }

  /**
   * Webhooks and deliveries are updated in separate commits, so this cannot deadlock with the queue, which
   * locks both.
   */
  private async store(batch: Try[]): Promise<null[]> {
    const parameters = tries.parameters(batch);
    const judged = await this.db.batches.runUnlessBusy<{ id: string; reason: string | null }>({
      sql: RECORD_HEALTH,
      parameters,
    });
    for (const { id, reason } of judged) if (reason) this.logger.warn(`Webhook ${id} is disabled: ${reason}`);
    await this.db.batches.runUnlessBusy({ sql: RECORD_TRIES, parameters });
    return batch.map(() => null);
  }
}
