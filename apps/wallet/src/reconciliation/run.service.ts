import { Injectable } from '@nestjs/common';
import type { Selectable } from 'kysely';
import { AuditTrail, Database, holdLock, newestFirst, newIdentity, orNotFound, toPage } from '@app/platform';
import type { Caller } from '@app/security';
import type { WalletTables } from '../wallet.tables';
import { LEDGER_CHECKS } from './ledger.checks';
import {
  ReconciliationRunDto,
  ReconciliationRunPageDto,
  ReconciliationRunsQuery,
} from './reconciliation.dto';
import { ReconciliationWorker } from './run.worker';

const RUNS_KEPT = 50;

type RunRow = Selectable<WalletTables['wallet.reconciliations']>;

/** Reconciliations that run in the background. */
@Injectable()
export class ReconciliationRuns {
  constructor(
    private readonly db: Database<WalletTables>,
    private readonly audit: AuditTrail,
    private readonly worker: ReconciliationWorker,
  ) {}

  /** Answers with the one that is running already, if there is one. */
  async start(caller: Caller): Promise<ReconciliationRunDto> {
    const run = await this.db.atomically(async (db) => {
      await holdLock(db, 'wallet:reconciliations');
      const runs = db.selectFrom('wallet.reconciliations');
      const running = await runs.selectAll().where('status', '=', 'Running').executeTakeFirst();
      if (running) return running;
      const older = runs
        .select('id')
        .orderBy('id', 'desc')
        .offset(RUNS_KEPT - 1);
      await db.deleteFrom('wallet.reconciliations').where('id', 'in', older).execute();
      const values = { ...newIdentity(), startedBy: caller.id };
      await this.audit.record(db, { action: 'reconciliation.start', subjectId: values.id, after: {} });
      return db.insertInto('wallet.reconciliations').values(values).returningAll().executeTakeFirstOrThrow();
    });
    this.worker.wake();
    return toRun(run);
  }

  async get(id: string): Promise<ReconciliationRunDto> {
    const runs = this.db.selectFrom('wallet.reconciliations').selectAll();
    return toRun(orNotFound(await runs.where('id', '=', id).executeTakeFirst()));
  }

  async list(query: ReconciliationRunsQuery): Promise<ReconciliationRunPageDto> {
    const runs = this.db.selectFrom('wallet.reconciliations').selectAll();
    return toPage(await newestFirst(runs, query).execute(), query, toRun);
  }
}

function toRun({
  id,
  status,
  checksDone,
  problems,
  startedBy,
  createdAt,
  endedAt,
}: RunRow): ReconciliationRunDto {
  return {
    id,
    status,
    checksDone,
    checksInAll: LEDGER_CHECKS.length,
    balanced: problems && problems.length === 0,
    problems: problems ?? [],
    startedBy,
    createdAt: createdAt.toISOString(),
    endedAt: endedAt?.toISOString() ?? null,
  };
}
