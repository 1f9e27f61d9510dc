import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { Database, describeFailure, PeriodicWorker } from '@app/platform';
import type { WalletTables } from '../wallet.tables';
import { ReconciliationService } from './reconciliation.service';

const LEASE = sql<Date>`now() + interval '15 seconds'`;

interface Progress {
  id: string;
  checksDone: number;
  end?: { status: 'Completed' | 'Failed'; problems: string | null };
}

/** Carries out the reconciliation that an officer has started. If its process dies, another begins it anew. */
@Injectable()
export class ReconciliationWorker extends PeriodicWorker {
  protected readonly pauseMs = 2_000;
  private progress?: Progress;

  constructor(
    private readonly db: Database<WalletTables>,
    private readonly reconciliation: ReconciliationService,
  ) {
    super();
  }

  protected async round(): Promise<boolean> {
    await (this.progress ? this.report(this.progress) : this.claim());
    return false;
  }

  private async claim(): Promise<void> {
    const claimed = await this.db
      .updateTable('wallet.reconciliations')
      .set({ checksDone: 0, leasedUntil: LEASE })
      .where('status', '=', 'Running')
      // A lease that is further off was given before the clock was set back.
      .where(sql<boolean>`leased_until not between now() and now() + interval '1 minute'`)
      .returning('id')
      .executeTakeFirst();
    if (claimed) void this.carryOut((this.progress = { id: claimed.id, checksDone: 0 }));
  }

  private async carryOut(progress: Progress): Promise<void> {
    try {
      const { problems } = await this.reconciliation.reconcile(() => {
        if (this.stopped) throw new Error('its process is stopping, and another will begin it anew');
        progress.checksDone += 1;
      });
      progress.end = { status: 'Completed', problems: JSON.stringify(problems) };
    } catch (error) {
      this.logger.warn(`Reconciliation ${progress.id} was not finished: ${describeFailure(error)}`);
      progress.end = { status: 'Failed', problems: null };
    }
    this.wake();
  }

  private async report({ id, checksDone, end }: Progress): Promise<void> {
    await this.db
      .updateTable('wallet.reconciliations')
      .set({ checksDone, leasedUntil: LEASE, ...(end && { ...end, endedAt: sql<Date>`now()` }) })
      .where('id', '=', id)
      .where('status', '=', 'Running')
      .execute();
    if (end) this.progress = undefined;
  }
}
