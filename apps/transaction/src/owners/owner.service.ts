import { Injectable } from '@nestjs/common';
import type { CustomerNumberDto, OwnPage, TransactionContract, TransactionListDto } from '@app/contracts';
import { Database, largestPage } from '@app/platform';
import { CustomerView } from '../history/customer.view';
import { SHOWN_STATUS } from '../requests/request.repository';
import { RequestService } from '../requests/request.service';
import type { TransactionTables } from '../transaction.tables';

/** What the customer module needs for a customer who leaves, or who asks for their data. */
@Injectable()
export class OwnerService implements TransactionContract {
  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly view: CustomerView,
    private readonly requests: RequestService,
  ) {}

  async openWorkOf({ customerNumber: number }: CustomerNumberDto): Promise<{ hasOpenWork: boolean }> {
    const transactions = this.db
      .selectFrom('transaction.transactions')
      .select('id')
      .where('status', 'in', ['Pending', 'InReview', 'Processing'])
      .where((where) => where.or({ senderCustomerNumber: number, receiverCustomerNumber: number }));
    const requests = this.db
      .selectFrom('transaction.paymentRequests')
      .select('id')
      .where('requesterCustomerNumber', '=', number)
      .where(SHOWN_STATUS, '=', 'Open');
    return { hasOpenWork: (await transactions.unionAll(requests).limit(1).executeTakeFirst()) !== undefined };
  }

  listOwn({ identityId: id, list, cursor }: TransactionListDto): Promise<OwnPage> {
    const owner = { id, name: id, roles: [] };
    const page = largestPage(cursor);
    return list === 'transactions' ? this.view.list(owner, page) : this.requests.list(owner, page);
  }
}
