import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { Database, describeFailure, PeriodicWorker } from '@app/platform';
import { CorrectionService } from './corrections/correction.service';
import type { CustomerRow, CustomerTables, RegisteredRow } from './customer.tables';
import { ClosingService } from './customers/closing.service';
import { ErasureService } from './customers/erasure.service';
import { ReopeningService } from './customers/reopening.service';
import { LockService } from './locks/lock.service';
import { RegistrationService } from './registration/registration.service';

const ROWS_PER_ROUND = 20;

/** Finishes locks, corrections, closings, reopenings and erasures that were cut short, and undoes abandoned registrations. */
@Injectable()
export class UnfinishedWorkWorker extends PeriodicWorker {
  protected readonly pauseMs = 5_000;

  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly registration: RegistrationService,
    private readonly locks: LockService,
    private readonly closing: ClosingService,
    private readonly reopening: ReopeningService,
    private readonly corrections: CorrectionService,
    private readonly erasure: ErasureService,
  ) {
    super();
  }

  protected async round(): Promise<boolean> {
    // A registration waits long enough for any delayed call of its last attempt to have landed.
    const grace = sql`case status when 'Registering' then interval '15 minutes' else interval '2 seconds' end`;
    const rows = await this.db
      .selectFrom('customer.customers')
      .selectAll()
      // A time in the future was stored before the clock was set back.
      .where(sql<boolean>`unfinished_since not between now() - ${grace} and now() + ${grace}`)
      // Without statistics, as after a restore, PostgreSQL expects "is not null" of most rows, and reads them all.
      .where(sql<boolean>`unfinished_since between '-infinity' and 'infinity'`)
      .orderBy(sql`random()`)
      .limit(ROWS_PER_ROUND)
      .execute();
    for (const row of rows) {
      if (this.stopped) break;
      await this.finish(row).catch((error: unknown) =>
        this.logger.warn(`Customer ${row.id} is still unfinished: ${describeFailure(error)}`),
      );
    }
    return false;
  }

  private async finish(row: CustomerRow): Promise<void> {
    if (row.status === 'Registering') return this.registration.abandon(row);
    if (row.locking) await this.locks.finish(row as RegisteredRow);
    await this.corrections.resume(row);
    if (row.closing) await this.closing.resume(row.id);
    if (row.reopening) await this.reopening.resume(row.id);
    if (row.erasure) await this.erasure.resume(row.id);
  }
}
