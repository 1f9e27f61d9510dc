import { Injectable } from '@nestjs/common';
import type {
  CustomerNumberDto,
  Leaver,
  OwnPage,
  TransactionContract,
  TransactionListDto,
} from '@app/contracts';
import { Database, largestPage, orNotFound, Unavailable } from '@app/platform';
import { CustomerFinder } from './engine/customer.finder';
import { ReportService } from './engine/reports/report.service';
import { openReports } from './engine/reports/report.table';
import { StandingFinder } from './engine/standing.finder';
import type { Select, TransactionTables } from './engine/transaction.tables';
import { ForfeitService } from './flows/forfeits/forfeit.service';
import { HAS_PAYMENT, SHOWN_STATUS } from './flows/requests/request.repository';
import { RequestService } from './flows/requests/request.service';
import { HistoryService } from './reading/history/history.service';
import { IN_SUSPENSE } from './reading/history/search.filters';

/** What the customer module needs for a customer who leaves, or who asks for their data. */
@Injectable()
export class TransactionContractService implements TransactionContract {
  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly history: HistoryService,
    private readonly requests: RequestService,
    private readonly reports: ReportService,
    private readonly customers: CustomerFinder,
    private readonly standings: StandingFinder,
    private readonly forfeits: ForfeitService,
  ) {}

  async prepareToLeave({ customerNumber, forfeits }: Leaver): Promise<{ hasOpenWork: boolean }> {
    const hasOpenWork = await this.hasOpenWork(customerNumber);
    if (!hasOpenWork && !forfeits) return { hasOpenWork };
    const customer = orNotFound(await this.customers.byNumber(customerNumber));
    const standing = await this.standings.of(customer.id);
    // What came after the wallets were closed can only fail, and must not leave the closing half done.
    if (standing.isClosed) return { hasOpenWork: false };
    if (!hasOpenWork) await this.forfeits.forfeit(customer, standing);
    return { hasOpenWork };
  }

  endRequestsOf({ customerNumber }: CustomerNumberDto): Promise<void> {
    return this.requests.endAllOf(customerNumber);
  }

  async suspenseOf({ customerNumber }: CustomerNumberDto): Promise<{ hasMoney: boolean }> {
    return {
      hasMoney:
        (await this.transactionsOf(customerNumber).where(IN_SUSPENSE).executeTakeFirst()) !== undefined,
    };
  }

  listOwn({ identityId: id, list, cursor }: TransactionListDto): Promise<OwnPage> {
    const owner = { id, name: id, roles: [] };
    const page = largestPage(cursor);
    if (list === 'reports') return this.reports.listOwn(owner, page);
    return list === 'transactions' ? this.history.listOwn(owner, page) : this.requests.list(owner, page);
  }

  /** A customer cannot see or end a transfer that someone else is sending them, so it does not count, nor its request. */
  private async hasOpenWork(customerNumber: string): Promise<boolean> {
    const unfinished = await this.transactionsOf(customerNumber)
      .where('status', 'in', ['Pending', 'InReview', 'Processing'])
      .where((where) => where('type', '<>', 'Transfer').or('senderCustomerNumber', '=', customerNumber))
      .executeTakeFirst();
    // The closing that began it goes on once it has ended.
    if (unfinished?.kind === 'Forfeit') throw new Unavailable({ cause: 'a forfeit is still Pending' });
    const request = this.db
      .selectFrom('transaction.paymentRequests')
      .select('id')
      .where('requesterCustomerNumber', '=', customerNumber)
      .where(SHOWN_STATUS, '=', 'Open')
      .where((where) => where.not(HAS_PAYMENT));
    const report = openReports(this.db).where('customerNumber', '=', customerNumber);
    return (
      (unfinished ?? (await request.limit(1).executeTakeFirst()) ?? (await report.executeTakeFirst())) !==
      undefined
    );
  }

  /** It has no limit, with which PostgreSQL might read through everyone's in the hope of an early match. */
  private transactionsOf(number: string): Select {
    return this.db
      .selectFrom('transaction.transactions')
      .selectAll()
      .where((where) => where.or({ senderCustomerNumber: number, receiverCustomerNumber: number }));
  }
}
