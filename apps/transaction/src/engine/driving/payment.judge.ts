import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import {
  ASK_ALONE,
  type CheckedType,
  type CustomerSummary,
  FraudContract,
  ibanIn,
  type Judgement,
  type Payment,
} from '@app/contracts';
import { Batcher, Database } from '@app/platform';
import type { TransactionRow, TransactionTables } from '../transaction.tables';

const accountKey = (destination: string): string => ibanIn(destination) ?? destination;

/** Tells the fraud module of a transaction and both of its parties, and gets the verdict. */
@Injectable()
export class PaymentJudge {
  private readonly checks = new Batcher('judge', (payments: Payment[]) => this.fraud.check(payments));

  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly fraud: FraudContract,
  ) {}

  async judge(
    row: TransactionRow,
    type: CheckedType,
    { id, customerNumber, kycStatus, createdAtMs }: CustomerSummary,
  ): Promise<Judgement> {
    const isDeposit = type === 'Deposit';
    const payment: Payment = {
      id: row.id,
      type,
      amountMinor: row.amountMinor,
      currency: row.currency,
      // That of an officer or an adapter says nothing of the payer.
      ipAddress: isDeposit ? null : row.ipAddress,
      atMs: row.createdAt.getTime(),
      customer: { id, customerNumber, kycStatus, createdAtMs },
      other: {
        customerNumber: isDeposit ? null : row.receiverCustomerNumber,
        name: row.payeeName ?? row.payerName,
        account: row.destination ?? row.payerAccount,
        firstPaidAtMs: row.destination === null ? null : await this.firstPaidAtMs(id, row.destination),
      },
    };
    const judgement = await this.checks.submit(payment);
    return judgement === ASK_ALONE ? this.fraud.checkAlone(payment) : judgement;
  }

  /** One that has come back shows nothing about the account. */
  private async firstPaidAtMs(senderId: string, destination: string): Promise<number | null> {
    const paid = await this.db
      .selectFrom('transaction.transactions')
      .select([sql<string>`destination`.as('account'), sql<Date>`min(completed_at)`.as('at')])
      .where('senderId', '=', senderId)
      .where(
        sql<boolean>`destination is not null and status = 'Completed' and not exists (
        select from transaction.transactions as reversal where reversal.original_id = transactions.id and reversal.status <> 'Failed')`,
      )
      .groupBy('destination')
      .execute();
    const times = paid
      .filter(({ account }) => accountKey(account) === accountKey(destination))
      .map(({ at }) => at.getTime());
    return times.length > 0 ? Math.min(...times) : null;
  }
}
