import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { WalletContract } from '@app/contracts';
import { Database, holdLock, invalidField, Outbox, unguessableIdentity } from '@app/platform';
import type { Requester } from '../creation/requester.decorator';
import { CustomerFinder } from '../customer.finder';
import { FAILURES, KeyReused, ReceiverNotFound, SelfTransfer } from '../transaction.errors';
import type { TransactionTables } from '../transaction.tables';
import type { RequestCreationDto } from './request.dto';
import { MAX_OPEN_REQUESTS, TooManyOpen } from './request.errors';
import { requestEvent } from './request.events';
import { allRequests, type RequestRecord, SHOWN_STATUS } from './request.repository';
import type { PaymentRequestRow } from './request.table';

/** What must be equal for one request to repeat another. */
const termsOf = (row: PaymentRequestRow): string =>
  JSON.stringify([
    String(row.amountMinor),
    row.currency,
    row.description,
    row.askedCustomerNumber,
    row.expiresAt,
  ]);

@Injectable()
export class RequestCreationService {
  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly customers: CustomerFinder,
    private readonly wallets: WalletContract,
    private readonly outbox: Outbox,
  ) {}

  async create(
    { caller, idempotencyKey }: Requester,
    input: RequestCreationDto,
  ): Promise<{ request: RequestRecord; isReplay: boolean }> {
    const { amountMinor, currency, description, payerCustomerNumber = null, expiresAt = null } = input;
    const requester = await this.customers.callerOrRefuse(caller);
    const row: PaymentRequestRow = {
      ...unguessableIdentity(),
      status: 'Open',
      requesterId: requester.id,
      requesterCustomerNumber: requester.customerNumber,
      askedCustomerNumber: payerCustomerNumber,
      payerCustomerNumber,
      amountMinor,
      currency,
      description,
      idempotencyKey,
      transactionId: null,
      expiresAt,
    };
    const refusal = await this.refusalOf(row);

    return this.db.atomically(async (db) => {
      await holdLock(db, `transaction:requester:${requester.id}`);
      const own = allRequests(db).where('requesterId', '=', requester.id);
      const earlier =
        idempotencyKey !== null &&
        (await own.where('idempotencyKey', '=', idempotencyKey).executeTakeFirst());
      if (earlier && termsOf(earlier) !== termsOf(row)) throw new KeyReused();
      if (earlier) return { request: earlier, isReplay: true };
      if (refusal) throw refusal;
      const open = own
        .clearSelect()
        .select(sql<bigint>`count(*)`.as('count'))
        .where('status', '=', 'Open')
        .where(SHOWN_STATUS, '=', 'Open');
      if ((await open.executeTakeFirstOrThrow()).count >= MAX_OPEN_REQUESTS) throw new TooManyOpen();
      await db.insertInto('transaction.paymentRequests').values(row).execute();
      await this.outbox.add(db, requestEvent(row));
      return { request: { ...row, shownStatus: 'Open', hasPayment: false }, isReplay: false };
    });
  }

  /** Nobody is to be asked for money that could not arrive. */
  private async refusalOf(row: PaymentRequestRow): Promise<Error | undefined> {
    const { requesterId: customerId, askedCustomerNumber: asked, currency, expiresAt, createdAt } = row;
    if (expiresAt && expiresAt <= createdAt)
      return invalidField('expiresAt', 'in_the_past', 'must be in the future');
    if (asked === row.requesterCustomerNumber)
      return new SelfTransfer({ detail: 'The payer must be someone else.' });
    if (asked !== null && !(await this.customers.known(asked))) return new ReceiverNotFound();
    const { obstacle } = await this.wallets.obstacleOf({ customerId, currency });
    return obstacle ? new FAILURES[obstacle]() : undefined;
  }
}
