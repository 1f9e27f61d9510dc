import { Injectable } from '@nestjs/common';
import { parseAmountOrZero } from '@app/money';
import { Database, newestFirst, NotFound, orNotFound, Outbox, toPage } from '@app/platform';
import type { Caller } from '@app/security';
import { minorOf } from '../creation/creation.dto';
import type { Requester } from '../creation/requester.decorator';
import { CustomerFinder } from '../customer.finder';
import type { Created } from '../transaction.answer';
import type { TransactionTables } from '../transaction.tables';
import { TransferService } from '../transfers/transfer.service';
import {
  type PaymentRequestDto,
  type PaymentRequestPageDto,
  type RequestPaymentDto,
  type RequestsQuery,
  toPaymentRequest,
} from './request.dto';
import { NotYourPart, RequestNotOpen } from './request.errors';
import { requestEvent } from './request.events';
import { allRequests, lockRequest, type RequestRecord, SHOWN_STATUS } from './request.repository';
import type { PaymentRequestRow } from './request.table';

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
    private readonly transfers: TransferService,
    private readonly outbox: Outbox,
  ) {}

  async get(caller: Caller, id: string): Promise<PaymentRequestDto> {
    const { request, number } = await this.find(caller, id);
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
    const page = toPage(await newestFirst(select, query).execute(), query, (each) => this.show(each, number));
    return { ...page, items: await Promise.all(page.items) };
  }

  async pay(requester: Requester, id: string, { maxFee }: RequestPaymentDto): Promise<Created> {
    const { request } = await this.find(requester.caller, id);
    const { requesterCustomerNumber: receiverCustomerNumber, amountMinor, currency, description } = request;
    const maxFeeMinor = minorOf('maxFee', maxFee, currency, parseAmountOrZero);
    const terms = { receiverCustomerNumber, amountMinor, currency, description, maxFeeMinor };
    return this.transfers.transfer(requester, terms, {
      requestId: id,
      check: async (db) => {
        refuseUnlessOpen(await lockRequest(db, id));
        return {};
      },
    });
  }

  /** A repeat changes nothing. */
  async end(caller: Caller, id: string, status: keyof typeof ENDED_BY): Promise<PaymentRequestDto> {
    const { request, number } = await this.find(caller, id);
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

  /** `number` is the reader's. A third customer who has the id learns nothing of the one who has paid. */
  async show(request: RequestRecord, number: string): Promise<PaymentRequestDto> {
    const { requesterCustomerNumber, payerCustomerNumber } = request;
    const isParty = number === requesterCustomerNumber || number === payerCustomerNumber;
    return {
      ...toPaymentRequest(request),
      status: request.shownStatus,
      isBeingPaid: request.shownStatus === 'Open' && request.hasPayment,
      requesterName: await this.customers.nameOf(requesterCustomerNumber),
      ...(!isParty && { payerCustomerNumber: null, transactionId: null }),
    };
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
