import { Injectable } from '@nestjs/common';
import { SENT_TYPES } from '@app/contracts';
import { Database, newestFirst, newIdentity, orNotFound, Outbox, toPage, type Page } from '@app/platform';
import { type Caller, currentContext } from '@app/security';
import { CustomerFinder } from '../customer.finder';
import { TransactionFinder } from '../transaction.finder';
import type { TransactionTables } from '../transaction.tables';
import { type NewReportDto, type ReportDto, reportEvent, toReport } from './report.dto';
import { AlreadyReported, NotReportable } from './report.errors';
import type { openReports } from './report.table';

/** Reports as their customers make and read them. */
@Injectable()
export class ReportService {
  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly outbox: Outbox,
    private readonly customers: CustomerFinder,
    private readonly transactions: TransactionFinder,
  ) {}

  async report(
    caller: Caller,
    transactionId: string,
    { reason, description }: NewReportDto,
  ): Promise<ReportDto> {
    const { type, status, senderCustomerNumber, amountMinor, currency } = await this.transactions.getOwn(
      caller,
      transactionId,
    );
    const customerNumber = await this.numberOf(caller);
    const isSent = senderCustomerNumber === customerNumber && SENT_TYPES.some((each) => each === type);
    if (!isSent || status === 'Failed') throw new NotReportable();

    const ipAddress = currentContext()?.address;
    return this.db.atomically(async (db) => {
      const made = await db
        .insertInto('transaction.reports')
        .values({
          ...newIdentity(),
          transactionId,
          customerNumber,
          amountMinor,
          currency,
          reason,
          description,
          ipAddress,
        })
        .onConflict((conflict) => conflict.column('transactionId').doNothing())
        .returningAll()
        .executeTakeFirst();
      if (!made) throw new AlreadyReported();
      await this.outbox.add(db, reportEvent(made));
      return toReport(made);
    });
  }

  async getOwn(caller: Caller, transactionId: string): Promise<ReportDto> {
    const own = this.of(await this.numberOf(caller));
    return toReport(orNotFound(await own.where('transactionId', '=', transactionId).executeTakeFirst()));
  }

  async listOwn(caller: Caller, query: { limit: number; cursor?: string }): Promise<Page<ReportDto>> {
    return toPage(await newestFirst(this.of(await this.numberOf(caller)), query).execute(), query, toReport);
  }

  private async numberOf(caller: Caller): Promise<string> {
    return orNotFound(await this.customers.byCaller(caller)).customerNumber;
  }

  private of(customerNumber: string): ReturnType<typeof openReports> {
    return this.db.selectFrom('transaction.reports').selectAll().where('customerNumber', '=', customerNumber);
  }
}
