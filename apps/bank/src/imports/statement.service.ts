import { createGunzip } from 'node:zlib';
import { Injectable, StreamableFile } from '@nestjs/common';
import { sql, type Transaction } from 'kysely';
import { BankingContract } from '@app/contracts';
import {
  AuditTrail,
  Database,
  newestFirst,
  orNotFound,
  refuseIfChanged,
  SecondApproverNeeded,
  toPage,
} from '@app/platform';
import { type Caller, hasRoleFor, Policy } from '@app/security';
import { NothingWaits, NotVoidable } from '../bank.errors';
import { BankDecisionDto } from '../bank.fields';
import { personToStore } from '../bank.person';
import type { BankTables, Db, StatementRow } from '../bank.tables';
import { BookingWorker } from '../lines/booking.worker';
import { Reconciler } from '../movements/reconciler';
import {
  BankStatementDto,
  BankStatementPageDto,
  NO_LINES,
  StatementsQuery,
  type Tally,
  toStatement,
} from './import.dto';
import { refuseWhileOneWaits } from './import.service';

type Step = Partial<StatementRow> & { action: string };

const isVoidWaiting = ({ voidRequestedBy, status }: StatementRow): boolean =>
  voidRequestedBy !== null && !status.startsWith('Void');

/** A statement's life after its upload. */
@Injectable()
export class StatementService {
  constructor(
    private readonly db: Database<BankTables>,
    private readonly audit: AuditTrail,
    private readonly banking: BankingContract,
    private readonly reconciler: Reconciler,
    private readonly worker: BookingWorker,
  ) {}

  async get(id: string): Promise<BankStatementDto> {
    const row = await find(this.db, id);
    return (await this.viewOf([row]))(row);
  }

  async list(query: StatementsQuery): Promise<BankStatementPageDto> {
    const { accountId, status } = query;
    const rows = await newestFirst(
      this.db
        .selectFrom('bank.statements')
        .selectAll()
        .where((where) => where.and({ accountId, status })),
      query,
    ).execute();
    return toPage(rows, query, await this.viewOf(rows));
  }

  /** Never as a type that a browser would show: it is someone else's file. */
  async download(id: string): Promise<StreamableFile> {
    const { closingDate, fileName } = await find(this.db, id);
    const { gzipped } = await this.db
      .selectFrom('bank.files')
      .select('gzipped')
      .where('statementId', '=', id)
      .executeTakeFirstOrThrow();
    await this.audit.recordAlone({ action: 'statement.download', subjectId: id, after: {} });
    const ending = /\.(?:xml|csv|txt)$/i.exec(fileName ?? '')?.[0] ?? '';
    return new StreamableFile(createGunzip().end(gzipped), {
      type: 'application/octet-stream',
      disposition: `attachment; filename="statement-${closingDate}${ending}"`,
    });
  }

  async requestVoid(caller: Caller, id: string, voidReason: string): Promise<BankStatementDto> {
    const { isOn } = await this.banking.secondApproval();
    return this.step(id, { reason: voidReason }, async (db, row) => {
      // Asking for what a colleague has asked for is approving it.
      if (isVoidWaiting(row) && row.voidRequestedBy !== caller.id) return voiding(db, id);
      await refuseWhileOneWaits(db, row.accountId);
      const later = await db
        .selectFrom('bank.statements')
        .select('id')
        .where('accountId', '=', row.accountId)
        .where('counts', '=', true)
        .orderBy('id', 'desc')
        .executeTakeFirst();
      if (later?.id !== id)
        throw new NotVoidable({
          detail: "Only an account's latest statement that added something can be voided.",
          members: { statementId: later?.id },
        });
      return {
        voidRequestedBy: caller.id,
        voidReason,
        ...(isOn ? { action: 'statement.request_void' } : await voiding(db, id)),
      };
    });
  }

  approve(caller: Caller, id: string, decision: BankDecisionDto): Promise<BankStatementDto> {
    return this.step(id, decision, async (db, row) => {
      if (row.status !== 'InReview' && !isVoidWaiting(row)) throw new NothingWaits();
      if (caller.id === (row.voidRequestedBy ?? row.uploadedBy)) throw new SecondApproverNeeded();
      if (row.status !== 'InReview') return voiding(db, id);
      await db
        .updateTable('bank.lines')
        .set({ status: 'Open', isDue: true })
        .where('statementId', '=', id)
        .execute();
      // A service's is booked in the name of the officer, who then cannot book their own money with it.
      const person = hasRoleFor(Policy.Officer, row.person.caller) ? row.person : personToStore();
      return { action: 'statement.approve', status: 'Booking', counts: true, approvedBy: caller.id, person };
    });
  }

  reject(id: string, decision: BankDecisionDto): Promise<BankStatementDto> {
    return this.step(id, decision, async (db, row) => {
      if (isVoidWaiting(row))
        return { action: 'statement.reject_void', voidRequestedBy: null, voidReason: null };
      if (row.status !== 'InReview') throw new NothingWaits();
      await db.updateTable('bank.lines').set({ status: 'Voided' }).where('statementId', '=', id).execute();
      return { action: 'statement.reject', status: 'Rejected' };
    });
  }

  private async step(
    id: string,
    { reason, version }: BankDecisionDto,
    work: (db: Transaction<BankTables>, row: StatementRow) => Promise<Step>,
  ): Promise<BankStatementDto> {
    await this.reconciler.change(async (db) => {
      const row = await find(db, id);
      refuseIfChanged(version, row.version);
      const { action, ...change } = await work(db, row);
      await db
        .updateTable('bank.statements')
        .set({ ...change, version: row.version + 1 })
        .where('id', '=', id)
        .execute();
      await this.audit.record(db, {
        action,
        subjectId: id,
        before: { status: row.status },
        after: { status: change.status ?? row.status },
        reason,
      });
    });
    this.worker.wake();
    return this.get(id);
  }

  private async viewOf(statements: StatementRow[]): Promise<(row: StatementRow) => BankStatementDto> {
    const isDue = sql`(status = 'InReview' or (status = 'Open' and (is_due or id in (select line_id from bank.orders))))`;
    const { rows } = await sql<Tally & { statementId: string }>`
      select statement_id, count(*) filter (where ${isDue})::integer as due, count(*) filter (where status = 'Booked')::integer as booked,
        count(*) filter (where status = 'Matched')::integer as matched, count(*) filter (where status = 'Open' and not ${isDue})::integer as open
      from bank.lines where statement_id = any(${statements.map(({ id }) => id)}) group by 1`.execute(
      this.db,
    );
    const tallies = new Map(rows.map(({ statementId, ...tally }) => [statementId, tally]));
    return (row) => toStatement(row, tallies.get(row.id) ?? NO_LINES);
  }
}

async function find(db: Db, id: string): Promise<StatementRow> {
  return orNotFound(
    await db.selectFrom('bank.statements').selectAll().where('id', '=', id).executeTakeFirst(),
  );
}

/** No further line of it is tried, and the worker does the rest. */
async function voiding(db: Db, id: string): Promise<Step> {
  await db
    .updateTable('bank.lines')
    .set({ isDue: false, isLeftToStaff: true })
    .where('statementId', '=', id)
    .where('status', '=', 'Open')
    .execute();
  return { action: 'statement.void', status: 'Voiding', person: personToStore() };
}
