import { Injectable } from '@nestjs/common';
import { sql } from 'kysely';
import { obstacleOf } from '@app/contracts';
import { formatAmount, parseAmountOrZero } from '@app/money';
import { Database, newestFirst, NotFound, orNotFound, Outbox, toPage } from '@app/platform';
import type { Caller } from '@app/security';
import { minorOf } from '../../engine/creation/creation.dto';
import type { Requester } from '../../engine/creation/requester.decorator';
import { TransferSender } from '../../engine/creation/transfer.sender';
import { CustomerFinder } from '../../engine/customer.finder';
import { StandingFinder } from '../../engine/standing.finder';
import type { TransactionTables } from '../../engine/transaction.tables';
import type { Created } from '../../engine/views/transaction.answer';
import {
  type PaymentRequestDto,
  type PaymentRequestPageDto,
  type RequestPaymentDto,
  type RequestsQuery,
  toPaymentRequest,
} from './request.dto';
import { NotYourPart, RequestNotOpen } from './request.errors';
import { requestEvent } from './request.events';
import { REQUEST_PAYMENT } from './request.kind';
import { allRequests, lockRequest, type RequestRecord, SHOWN_STATUS } from './request.repository';
import type { PaymentRequestRow } from './request.table';

const MOST_REQUESTERS_CHECKED = 1_000;

/** Who may end a request in each way. */
const ENDED_BY = { Declined: 'askedCustomerNumber', Cancelled: 'requesterCustomerNumber' } satisfies Record<
  string,
  keyof PaymentRequestRow
>;

function refuseUnlessOpen({ shownStatus, hasPayment }: RequestRecord): void {
  if (shownStatus !== 'Open' || hasPayment) throw new RequestNotOpen();
}

/** Reading, paying and ending payment requests. */
@Injectable()
export class RequestService {
  constructor(
    private readonly db: Database<TransactionTables>,
    private readonly customers: CustomerFinder,
    private readonly transfers: TransferSender,
    private readonly standings: StandingFinder,
    private readonly outbox: Outbox,
  ) {}

  async get(caller: Caller, id: string): Promise<PaymentRequestDto> {
    const { request, number } = await this.findShown(caller, id);
    return this.show(request, number);
  }

  async list(caller: Caller, query: RequestsQuery): Promise<PaymentRequestPageDto> {
    const number = (await this.customers.byCaller(caller))?.customerNumber;
    if (!number) return { items: [], nextCursor: null };
    let select = allRequests(this.db).where((where) =>
      where.or({
        requesterCustomerNumber: query.role === 'payer' ? undefined : number,
        payerCustomerNumber: query.role === 'requester' ? undefined : number,
      }),
    );
    if (query.status) select = select.where(SHOWN_STATUS, '=', query.status);
    const hidden =
      query.role === 'requester' || (query.status ?? 'Open') !== 'Open' ? [] : await this.hiddenFrom(number);
    if (hidden.length > 0) select = select.where(sql<boolean>`id <> all(${hidden})`);
    const page = toPage(await newestFirst(select, query).execute(), query, (each) => this.show(each, number));
    return { ...page, items: await Promise.all(page.items) };
  }

  async pay(requester: Requester, id: string, { maxFee }: RequestPaymentDto): Promise<Created> {
    const { request } = await this.find(requester.caller, id);
    const { requesterCustomerNumber: receiverCustomerNumber, amountMinor, currency, description } = request;
    const maxFeeMinor = minorOf('maxFee', maxFee, currency, parseAmountOrZero);
    const terms = {
      receiverCustomerNumber,
      amountMinor,
      currency,
      description,
      maxFeeMinor,
      paymentRequestId: id,
    };
    return this.transfers.send(requester, REQUEST_PAYMENT, terms, async (db) => {
      refuseUnlessOpen(await lockRequest(db, id));
      return {};
    });
  }

  /** A repeat changes nothing. */
  async end(caller: Caller, id: string, status: keyof typeof ENDED_BY): Promise<PaymentRequestDto> {
    const { request, number } = await this.findShown(caller, id);
    if (request[ENDED_BY[status]] !== number) throw new NotYourPart();
    await this.db.atomically(async (db) => {
      const locked = await lockRequest(db, id);
      if (locked.status === status) return;
      refuseUnlessOpen(locked);
      await db.updateTable('transaction.paymentRequests').set({ status }).where('id', '=', id).execute();
      await this.outbox.add(db, requestEvent({ ...locked, status }));
    });
    return this.show({ ...request, shownStatus: status }, number);
  }

  /** Ends all that a closed customer has made or been sent. */
  endAllOf(customerNumber: string): Promise<void> {
    return this.db.atomically(async (db) => {
      const open = await db
        .selectFrom('transaction.paymentRequests')
        .select('id')
        .where('status', '=', 'Open')
        .where((where) =>
          where.or({ requesterCustomerNumber: customerNumber, payerCustomerNumber: customerNumber }),
        )
        .orderBy('id')
        .execute();
      for (const { id } of open) {
        const request = await lockRequest(db, id);
        if (request.shownStatus !== 'Open') continue;
        const status = request.requesterCustomerNumber === customerNumber ? 'Cancelled' : 'Declined';
        // One that is being paid must stay open for its payment, and so expires as soon as that fails.
        const change = request.hasPayment ? { expiresAt: new Date() } : ({ status } as const);
        await db.updateTable('transaction.paymentRequests').set(change).where('id', '=', id).execute();
        if (!request.hasPayment) await this.outbox.add(db, requestEvent({ ...request, status }));
      }
    });
  }

  /** `number` is the reader's. A third customer who has the id learns nothing of the one who has paid. */
  async show(request: RequestRecord, number: string): Promise<PaymentRequestDto> {
    const { requesterCustomerNumber, payerCustomerNumber } = request;
    const isParty = number === requesterCustomerNumber || number === payerCustomerNumber;
    return {
      ...toPaymentRequest(request),
      status: request.shownStatus,
      refundedAmount: formatAmount(request.refundedMinor, request.currency),
      isBeingPaid: request.shownStatus === 'Open' && request.hasPayment,
      requesterName: await this.customers.nameOf(requesterCustomerNumber),
      payerName: isParty ? await this.customers.nameOf(payerCustomerNumber) : null,
      ...(!isParty && { payerCustomerNumber: null, transactionId: null }),
    };
  }

  /** While its wallet is frozen or closed, the ledger refuses to pay a request. So it is not shown to others. */
  private async isUnpayable({
    requesterId,
    currency,
  }: Pick<RequestRecord, 'requesterId' | 'currency'>): Promise<boolean> {
    return obstacleOf(await this.standings.walletOf(requesterId, currency)) !== null;
  }

  /** The ids of the open requests to a customer that are unpayable. */
  private async hiddenFrom(payerCustomerNumber: string): Promise<string[]> {
    const groups = await this.db
      .selectFrom('transaction.paymentRequests')
      .select(['requesterId', 'currency', sql<string[]>`array_agg(id::text)`.as('ids')])
      .where((where) => where.and({ payerCustomerNumber, status: 'Open' }))
      .groupBy(['requesterId', 'currency'])
      .orderBy(sql`max(created_at)`, 'desc')
      .limit(MOST_REQUESTERS_CHECKED)
      .execute();
    const hidden = await Promise.all(
      groups.map(async (group) => ((await this.isUnpayable(group)) ? group.ids : [])),
    );
    return hidden.flat();
  }

  private async findShown(caller: Caller, id: string): ReturnType<RequestService['find']> {
    const { request, number } = await this.find(caller, id);
    const isOthersOpen = request.shownStatus === 'Open' && request.requesterCustomerNumber !== number;
    if (isOthersOpen && (await this.isUnpayable(request))) throw new NotFound();
    return { request, number };
  }

  private async find(caller: Caller, id: string): Promise<{ request: RequestRecord; number: string }> {
    const number = (await this.customers.byCaller(caller))?.customerNumber;
    if (!number) throw new NotFound();
    const visible = allRequests(this.db).where((where) =>
      where.or([
        where('askedCustomerNumber', 'is', null),
        where.or({ askedCustomerNumber: number, requesterCustomerNumber: number }),
      ]),
    );
    return { request: orNotFound(await visible.where('id', '=', id).executeTakeFirst()), number };
  }
}
