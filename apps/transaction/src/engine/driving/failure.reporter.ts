import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { FraudContract } from '@app/contracts';
import { Batcher, BUSY, Database, MAX_BATCH_SIZE, PeriodicWorker } from '@app/platform';
import type { TransactionTables } from '../transaction.tables';

/** Has the fraud module stop counting transfers that failed after it had judged them. */
@Injectable()
export class FailureReporter extends PeriodicWorker {
  protected readonly pauseMs = 2_000;
  private readonly calls = new Batcher('report failure', (ids: string[]) => this.fraud.markFailed(ids));

  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly fraud: FraudContract,
  ) {
    super();
  }

  async now(id: string): Promise<void> {
    await this.calls.submit(id);
  }

  /** For a cancellation, an expiry or a failed payout, which must also work while the fraud module is down. */
  async nowOrLater(id: string): Promise<void> {
    const owe = this.db
      .insertInto('transaction.unreportedFailures')
      .values({ id })
      .onConflict((conflict) => conflict.doNothing());
    await this.now(id).catch(() => owe.execute());
  }

  protected async round(): Promise<boolean> {
    const owed = await this.db
      .selectFrom('transaction.unreportedFailures')
      .select('id')
      .limit(MAX_BATCH_SIZE)
      .execute();
    const ids = owed.map(({ id }) => id);
    if (ids.length === 0) return false;
    const answers = await this.fraud.markFailed(ids);
    const done = ids.filter((_, index) => answers[index] !== BUSY);
    await this.db
      .deleteFrom('transaction.unreportedFailures')
      .where(sql<boolean>`id = any(${done})`)
      .execute();
    return done.length === ids.length;
  }
}
