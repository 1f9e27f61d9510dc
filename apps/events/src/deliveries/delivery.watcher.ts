import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { Gauge } from 'prom-client';
import { Database, PeriodicWorker } from '@app/platform';

const lag = new Gauge({
  name: 'wallet_webhook_lag_seconds',
  help: "How long an active webhook's oldest due delivery has waited for its try.",
  labelNames: ['webhook'],
});

const failing = new Gauge({
  name: 'wallet_webhook_failing_seconds',
  help: 'For how long every try of an active webhook has failed.',
  labelNames: ['webhook'],
});

const disabled = new Gauge({
  name: 'wallet_webhooks_disabled',
  help: 'Webhooks that are off because they answered 410, or failed for three days.',
});

interface Health {
  id: string;
  isActive: boolean;
  failingSeconds: number | null;
  lagSeconds: number | null;
}

@Injectable()
export class DeliveryWatcher extends PeriodicWorker {
  protected readonly pauseMs = 5_000;

  constructor(private readonly db: Database) {
    super();
  }

  protected async round(): Promise<boolean> {
    const { rows } = await sql<Health>`
      select id, is_active, date_part('epoch', now() - failing_since) as failing_seconds,
        date_part('epoch', now() - least(
          (select stored_at from events.events where position > webhooks.position order by position limit 1),
          (select min(next_attempt_at) from events.deliveries where webhook_id = webhooks.id and status = 'Pending')
        )) as lag_seconds
      from events.webhooks where is_active or disabled_reason is not null`.execute(this.db);
    lag.reset();
    failing.reset();
    for (const { id: webhook, failingSeconds, lagSeconds } of rows.filter(({ isActive }) => isActive)) {
      lag.set({ webhook }, Math.max(lagSeconds ?? 0, 0));
      failing.set({ webhook }, failingSeconds ?? 0);
    }
    disabled.set(rows.filter(({ isActive }) => !isActive).length);
    return false;
  }
}
