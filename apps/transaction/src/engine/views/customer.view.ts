import { Injectable } from '@nestjs/common';
import { toPage } from '@app/platform';
import type { Caller } from '@app/security';
import { CustomerFinder } from '../customer.finder';
import type { TransactionRecord } from '../transaction.tables';
import {
  type ShownRecord,
  toTransaction,
  type TransactionDto,
  type TransactionPageDto,
} from './transaction.dto';

/** Transactions as their customer sees them. Names are looked up and never stored here, so that they can be erased. */
@Injectable()
export class CustomerView {
  constructor(private readonly customers: CustomerFinder) {}

  /** `own` is the reader's customer number. */
  async page(own: string, rows: ShownRecord[], query: { limit: number }): Promise<TransactionPageDto> {
    const otherOf = (row: ShownRecord): string | null =>
      counterpartyOf(row, row.senderCustomerNumber === own);
    const names = await this.customers.namesOf(rows.map(otherOf));
    return toPage(rows, query, (row) => toNamed(row, names.get(otherOf(row)) ?? null));
  }

  async of(caller: Caller, transaction: TransactionRecord): Promise<TransactionDto> {
    const { callerId, senderId } = transaction;
    // Staff cannot move their own money, so a customer who made it is its sender. That spares a new transfer the look-up.
    const isSender =
      hasCounterparty(transaction) &&
      (callerId === caller.id || (await this.customers.byCaller(caller))?.id === senderId);
    return toNamed(transaction, await this.customers.nameOf(counterpartyOf(transaction, isSender)));
  }
}

function toNamed(row: ShownRecord, counterpartyName: string | null): TransactionDto {
  return Object.assign(toTransaction(row), { counterpartyName });
}

/** Only where money has moved. A transfer that fails or is cancelled for free would otherwise be a quote with no limit. */
function hasCounterparty({ status, senderCustomerNumber, receiverCustomerNumber }: ShownRecord): boolean {
  return status === 'Completed' && senderCustomerNumber !== null && receiverCustomerNumber !== null;
}

function counterpartyOf(row: ShownRecord, isSender: boolean): string | null {
  if (!hasCounterparty(row)) return null;
  return isSender ? row.receiverCustomerNumber : row.senderCustomerNumber;
}
