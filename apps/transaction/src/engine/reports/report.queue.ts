import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { AuditTrail, Database, orNotFound, Outbox, pageInOrder, toPage } from '@app/platform';
import type { Caller } from '@app/security';
import { DecisionService } from '../decisions/decision.service';
import { withCorrections } from '../remainders/remainder.repository';
import { isCompleted } from '../remainders/remainder.rules';
import { TransactionFinder } from '../transaction.finder';
import { hasTrait } from '../transaction.kinds';
import type { TransactionRecord, TransactionTables } from '../transaction.tables';
import {
  type ReportCaseDto,
  reportEvent,
  type ReportsQuery,
  type ResolutionDto,
  type StaffReportDto,
  type StaffReportPageDto,
  toStaffReport,
} from './report.dto';
import { AlreadyResolved, NotRefunded } from './report.errors';
import type { ReportRow } from './report.table';

const RECENT_PAYMENTS = 200;

/** Reports as staff work them. Resolving one moves no money: it says what the officer has done. */
@Injectable()
export class ReportQueue {
  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly audit: AuditTrail,
    private readonly outbox: Outbox,
    private readonly transactions: TransactionFinder,
    private readonly decisions: DecisionService,
  ) {}

  async list(query: ReportsQuery): Promise<StaffReportPageDto> {
    const {
      transactionId,
      customerNumber,
      status = (transactionId ?? customerNumber) ? undefined : 'Open',
    } = query;
    let select = this.db.selectFrom('transaction.reports').selectAll();
    if (status) select = select.where('outcome', status === 'Open' ? 'is' : 'is not', null);
    if (transactionId) select = select.where('transactionId', '=', transactionId);
    if (customerNumber) select = select.where('customerNumber', '=', customerNumber);
    const rows = await pageInOrder(select, query, query.order === 'newest' ? 'desc' : 'asc').execute();

    const ids = rows.map((row) => row.transactionId);
    const found = this.db
      .selectFrom('transaction.transactions')
      .selectAll()
      .where(sql<boolean>`id = any(${ids})`);
    const payments = new Map(
      (await withCorrections(this.db, await found.execute())).map((each) => [each.id, each]),
    );
    return toPage(rows, query, (row) =>
      toStaffReport(row, payments.get(row.transactionId) as TransactionRecord),
    );
  }

  async get(id: string): Promise<ReportCaseDto> {
    const report = await this.find(id);
    const { rows } = await sql<{ ipAddress: string; payments: number; firstAt: Date; lastAt: Date }>`
      select ip_address, count(*)::int as payments, min(created_at) as first_at, max(created_at) as last_at
      from (
        select ip_address, created_at from transaction.transactions
        where sender_customer_number = ${report.customerNumber} and ${sql.raw(hasTrait('isCustomersOwn'))}
        order by id desc limit ${RECENT_PAYMENTS}
      ) as recent
      where ip_address is not null group by ip_address order by last_at desc`.execute(this.db);
    const recentAddresses = rows.map((row) => ({
      ...row,
      firstAt: row.firstAt.toISOString(),
      lastAt: row.lastAt.toISOString(),
    }));
    return Object.assign(toStaffReport(report, await this.transactions.get(report.transactionId)), {
      recentAddresses,
    });
  }

  /** The first answer stands, and its repeat changes nothing. */
  async resolve(caller: Caller, id: string, { outcome, answer }: ResolutionDto): Promise<StaffReportDto> {
    const report = await this.find(id);
    const payment = await this.decisions.getOthers(caller, report.transactionId);
    if (!report.outcome) {
      const refundId = outcome === 'Refunded' ? await this.refundOf(payment) : null;
      await this.db.atomically(async (db) => {
        const resolved = await db
          .updateTable('transaction.reports')
          .set({ outcome, answer, refundId, resolvedBy: caller.id, resolvedAt: sql`now()` })
          .where('id', '=', id)
          .where('outcome', 'is', null)
          .returningAll()
          .executeTakeFirst();
        if (!resolved) return;
        await this.audit.record(db, {
          action: 'transaction.resolve_report',
          subjectId: payment.id,
          after: { outcome, refundId },
          reason: answer,
        });
        await this.outbox.add(db, reportEvent(resolved));
      });
    }
    const after = await this.find(id);
    if (after.outcome !== outcome || after.answer !== answer) throw new AlreadyResolved();
    return toStaffReport(after, payment);
  }

  private async refundOf({
    id,
    status,
    corrections,
    senderCustomerNumber,
    currency,
  }: TransactionRecord): Promise<string> {
    if (status === 'Failed') return id;
    const refund =
      corrections.find(isCompleted) ??
      (await this.db
        .selectFrom('transaction.transactions')
        .select('id')
        .where((where) =>
          where.and({
            receiverCustomerNumber: senderCustomerNumber,
            status: 'Completed',
            type: 'Adjustment',
            currency,
          }),
        )
        .where('id', '>', id)
        .where(
          sql<boolean>`not exists (
          select from transaction.transactions as undoing where original_id = transactions.id and status = 'Completed'
          having sum(amount_minor) >= transactions.amount_minor)`,
        )
        // One that has gone to the customer's other reports is no refund of this.
        .where(
          sql<boolean>`amount_minor > (
          select coalesce(sum(amount_minor), 0) from transaction.reports
          where customer_number = ${senderCustomerNumber} and refund_id = transactions.id)`,
        )
        .orderBy('id', 'desc')
        .executeTakeFirst());
    if (!refund) throw new NotRefunded();
    return refund.id;
  }

  private async find(id: string): Promise<ReportRow> {
    return orNotFound(
      await this.db.selectFrom('transaction.reports').selectAll().where('id', '=', id).executeTakeFirst(),
    );
  }
}
