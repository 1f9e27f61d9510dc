import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { describeFailure, PeriodicWorker } from '@app/platform';
import type { WebhookRow } from '../events.tables';
import { toStaffEvent } from '../feeds/feed.dto';
import { type Claimed, DeliveryQueue, MOST_UNDER_WAY, type WebhookWithWork } from './delivery.queue';
import { DeliveryRecorder } from './delivery.recorder';
import { isSuccess } from './delivery.rules';
import { DeliverySender, type Send } from './delivery.sender';

const STOP_WITHIN_MS = 2_000;

/** Starts the tries that are due, and waits for none. Each webhook has slots of its own, so it can stall only itself. */
@Injectable()
export class DeliveryDispatcher extends PeriodicWorker {
  protected readonly pauseMs = 500;
  /** Each try under way, with the id of its webhook. */
  private readonly underWay = new Map<Promise<void>, string>();
  /**
   * By webhook, when it may start more tries after a failure. An endpoint that fails at once must not keep the
   * process busy.
   */
  private readonly restsUntilMs = new Map<string, number>();
  private isCutOff = false;

  constructor(
    private readonly queue: DeliveryQueue,
    private readonly sender: DeliverySender,
    private readonly recorder: DeliveryRecorder,
  ) {
    super();
  }

  override async onModuleDestroy(): Promise<void> {
    await super.onModuleDestroy();
    await Promise.race([Promise.all(this.underWay.keys()), sleep(STOP_WITHIN_MS, undefined, { ref: false })]);
    this.isCutOff = true;
    this.sender.close();
  }

  protected async round(): Promise<boolean> {
    for (const [id, untilMs] of this.restsUntilMs)
      if (untilMs <= performance.now()) this.restsUntilMs.delete(id);
    let hasMore = false;
    for (const webhook of await this.queue.webhooksWithWork())
      hasMore = (await this.serve(webhook)) || hasMore;
    return hasMore;
  }

  private async serve(webhook: WebhookWithWork): Promise<boolean> {
    if (webhook.isStartingOver) {
      await this.queue.requeueSome(webhook.id);
      return true;
    }
    const free = MOST_UNDER_WAY - [...this.underWay.values()].filter((id) => id === webhook.id).length;
    if (free === 0 || this.restsUntilMs.has(webhook.id)) return false;
    const hasMore = webhook.isBehind && webhook.due < free && (await this.queue.queueNext(webhook.id));
    const claimed = await this.queue.claim(webhook.id, free);
    if (claimed.length === 0) return hasMore;
    const send = this.sender.to(webhook);
    for (const delivery of claimed) {
      const attempt: Promise<void> = this.deliver(webhook, delivery, send)
        .catch((error: unknown) =>
          this.logger.warn(`A try was not recorded, and will be repeated: ${describeFailure(error)}`),
        )
        .finally(() => {
          this.underWay.delete(attempt);
          this.wake();
        });
      this.underWay.set(attempt, webhook.id);
    }
    return hasMore;
  }

  private async deliver(webhook: WebhookRow, delivery: Claimed, send: Promise<Send>): Promise<void> {
    const result = await (await send)(toStaffEvent(delivery));
    // A try that this process cut off while stopping is not held against the endpoint. Another repeats it after the
    // lease.
    if (this.isCutOff) return;
    if (isSuccess(result.attempt)) this.restsUntilMs.delete(webhook.id);
    else this.restsUntilMs.set(webhook.id, performance.now() + this.pauseMs);
    await this.recorder.record(webhook, delivery, result);
  }
}
