import { Injectable } from '@nestjs/common';
import { toPage } from '@app/platform';
import type { Caller } from '@app/security';
import { CustomerFinder } from '../customer.finder';
import { toTransaction, type TransactionDto, type TransactionPageDto } from '../transaction.dto';
import type { TransactionRecord } from '../transaction.tables';
import type { HistoryQuery } from './history.dto';
import { HistoryService } from './history.service';

/** Transactions as their customer sees them. Names are looked up and never stored here, so that they can be erased. */
@Injectable()
export class CustomerView {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly history: HistoryService,
  ) {}

  async list(caller: Caller, query: HistoryQuery): Promise<TransactionPageDto> {
    const page = toPage(await this.history.listOwn(caller, query), query, (each) => this.of(caller, each));
    return { ...page, items: await Promise.all(page.items) };
  }

  async of(caller: Caller, transaction: TransactionRecord): Promise<TransactionDto> {
    const counterpartyName = await this.customers.nameOf(await this.counterpartyOf(caller, transaction));
    return Object.assign(toTransaction(transaction), { counterpartyName });
  }

  /** Only where money has moved. A transfer that fails or is cancelled for free would otherwise be a quote with no limit. */
  private async counterpartyOf(caller: Caller, transaction: TransactionRecord): Promise<string | null> {
    const {
      type,
      status,
      callerId,
      senderId,
      senderCustomerNumber: sender,
      receiverCustomerNumber: receiver,
    } = transaction;
    if (sender === null || receiver === null || status !== 'Completed') return null;
    const isSender =
      type === 'Transfer' ? callerId === caller.id : (await this.customers.byCaller(caller))?.id === senderId;
    return isSender ? receiver : sender;
  }
}
