import { Injectable } from '@nestjs/common';
import { Gauge } from 'prom-client';
import { Database, MAX_BATCH_SIZE, PeriodicWorker, type Statement } from '@app/platform';
import { ExpiryService } from '../decisions/expiry.service';
import type { TransactionRecord, TransactionTables } from '../transaction.tables';
import { TransactionDriver } from './transaction.driver';

const oldestPending = new Gauge({
  name: 'wallet_oldest_pending_transaction_age_seconds',
  help: 'How long the oldest Pending transaction has been so; 0 if there is none.',
});

const oldestReview = new Gauge({
  name: 'wallet_oldest_review_age_seconds',
  help: 'How long the oldest InReview transaction has waited for an officer; 0 if there is none.',
});

const oldestPayout = new Gauge({
  name: 'wallet_oldest_processing_withdrawal_age_seconds',
  help: 'How long the oldest Processing withdrawal has waited for the bank; 0 if there is none.',
});

const oldestReport = new Gauge({
  name: 'wallet_oldest_report_age_seconds',
  help: "How long the oldest open report of a customer's has waited for an officer; 0 if there is none.",
});

/**
 * Claiming is putting off the next attempt, by 2, 4, 8 and then always 16 seconds. One that is much further off
 * was planned before the clock was set back, and is due too.
 */
const CLAIM_DUE: Statement<{ id: string }> = {
  sql: `
    update transaction.transactions
    set attempts = attempts + 1, next_attempt_at = now() + interval '2 seconds' * (1 << least(attempts, 3))
    where id = any(array(
      select id from transaction.transactions
      where status = 'Pending' and (next_attempt_at <= now() or next_attempt_at > now() + interval '1 minute')
      order by next_attempt_at limit ${MAX_BATCH_SIZE}
      for no key update skip locked
    ))
    returning id`,
  parameters: [],
};

const OLDEST: Statement<
  Record<'pendingSeconds' | 'reviewSeconds' | 'payoutSeconds' | 'reportSeconds', number | null>
> = {
  sql: `
    select date_part('epoch', now() - min(coalesce(reported_at, decided_at, created_at))) as "pendingSeconds", (
      select date_part('epoch', now() - created_at) from transaction.transactions
      where status = 'InReview' order by id limit 1
    ) as "reviewSeconds", (
      select date_part('epoch', now() - min(coalesce(decided_at, created_at))) from transaction.transactions
      where status = 'Processing'
    ) as "payoutSeconds", (
      select date_part('epoch', now() - created_at) from transaction.reports where outcome is null order by id limit 1
    ) as "reportSeconds"
    from transaction.transactions where status = 'Pending'`,
  parameters: [],
};

/** Drives on what a crash or an outage left `Pending`. Every replica runs one, and none waits for another. */
@Injectable()
export class RecoveryWorker extends PeriodicWorker {
  protected readonly pauseMs = 1_000;

  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly driver: TransactionDriver,
    private readonly expiry: ExpiryService,
  ) {
    super();
  }

  protected async round(): Promise<boolean> {
    // First, or what has waited out a long outage would be carried out after all.
    if (await this.expiry.expireOverdue()) return true;
    const due = await this.claimDue();
    await this.driver.driveAll(due);
    const [oldest] = await this.db.batches.run(OLDEST);
    oldestPending.set(Math.max(oldest?.pendingSeconds ?? 0, 0));
    oldestReview.set(Math.max(oldest?.reviewSeconds ?? 0, 0));
    oldestPayout.set(Math.max(oldest?.payoutSeconds ?? 0, 0));
    oldestReport.set(Math.max(oldest?.reportSeconds ?? 0, 0));
    return due.length === MAX_BATCH_SIZE;
  }

  private async claimDue(): Promise<TransactionRecord[]> {
    const ids = (await this.db.batches.run(CLAIM_DUE)).map(({ id }) => id);
    if (ids.length === 0) return [];
    const rows = await this.db
      .selectFrom('transaction.transactions')
      .selectAll()
      .where('id', 'in', ids)
      .execute();
    return rows.map((row) => ({ ...row, corrections: [] }));
  }
}
