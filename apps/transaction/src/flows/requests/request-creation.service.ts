import { Injectable } from '@nestjs/common';
import type { Transaction } from 'kysely';
import { obstacleOf } from '@app/contracts';
import {
  createdWithin,
  Database,
  DAY_MS,
  holdLock,
  invalidField,
  Outbox,
  unguessableIdentity,
} from '@app/platform';
import type { Requester } from '../../engine/creation/requester.decorator';
import { CustomerFinder } from '../../engine/customer.finder';
import { StandingFinder } from '../../engine/standing.finder';
import { FAILURES, KeyReused, ReceiverNotFound, SelfTransfer } from '../../engine/transaction.errors';
import type { TransactionTables } from '../../engine/transaction.tables';
import type { RequestCreationDto } from './request.dto';
import {
  MAX_OPEN_REQUESTS,
  MAX_OPEN_TO_ONE_PAYER,
  MAX_REQUESTS_PER_DAY,
  TooManyOpen,
  TooManyToday,
} from './request.errors';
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
    private readonly standings: StandingFinder,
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
      await refuseFlood(db, row);
      await db.insertInto('transaction.paymentRequests').values(row).execute();
      await this.outbox.add(db, requestEvent(row));
      return {
        request: { ...row, shownStatus: 'Open', hasPayment: false, refundedMinor: 0n },
        isReplay: false,
      };
    });
  }

  /** Nobody is to be asked for money that could not arrive. */
  private async refusalOf(row: PaymentRequestRow): Promise<Error | undefined> {
    const { requesterId: customerId, askedCustomerNumber: asked, currency, expiresAt, createdAt } = row;
    if (expiresAt && expiresAt <= createdAt)
      return invalidField('expiresAt', 'in_the_past', 'must be in the future');
    if (asked === row.requesterCustomerNumber)
      return new SelfTransfer({ detail: 'The payer must be someone else.' });
    const payer = asked === null ? undefined : await this.customers.byNumber(asked);
    if (payer === null) return new ReceiverNotFound();
    if (payer?.isClosed)
      return new FAILURES.receiver_unavailable({ detail: 'This customer cannot be asked for money.' });
    const obstacle = obstacleOf(await this.standings.walletOf(customerId, currency));
    return obstacle ? new FAILURES[obstacle]() : undefined;
  }
}

/** The requester must be locked. */
async function refuseFlood(db: Transaction<TransactionTables>, row: PaymentRequestRow): Promise<void> {
  const { requesterId, requesterCustomerNumber, askedCustomerNumber: asked, createdAt } = row;
  const requests = db.selectFrom('transaction.paymentRequests').select(['askedCustomerNumber', 'createdAt']);
  const open = await requests
    .where('requesterId', '=', requesterId)
    .where('status', '=', 'Open')
    .where(SHOWN_STATUS, '=', 'Open')
    .execute();
  if (open.length >= MAX_OPEN_REQUESTS) throw new TooManyOpen();
  if (
    asked !== null &&
    open.filter((each) => each.askedCustomerNumber === asked).length >= MAX_OPEN_TO_ONE_PAYER
  )
    throw new TooManyOpen({
      detail: `You have ${MAX_OPEN_TO_ONE_PAYER} open requests to this customer. Cancel one first.`,
    });

  const dayAgoMs = createdAt.getTime() - DAY_MS;
  const oldestThatCounts = await createdWithin(requests, { from: new Date(dayAgoMs + 1) })
    .where('requesterCustomerNumber', '=', requesterCustomerNumber)
    .orderBy('id', 'desc')
    .offset(MAX_REQUESTS_PER_DAY - 1)
    .limit(1)
    .executeTakeFirst();
  if (oldestThatCounts)
    throw new TooManyToday({
      retryAfterSeconds: Math.ceil((oldestThatCounts.createdAt.getTime() - dayAgoMs) / 1000),
    });
}
