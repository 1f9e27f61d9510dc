import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { IdParam, Operation } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { CurrentRequester, type Requester } from '../../engine/creation/requester.decorator';
import { CustomerView } from '../../engine/views/customer.view';
import { answerCreated, locate } from '../../engine/views/transaction.answer';
import { exampleChanges, TransactionDto } from '../../engine/views/transaction.dto';
import {
  FAILURES,
  KeyReused,
  ReceiverNotFound,
  SelfTransfer,
  SENDING_ERRORS,
} from '../../engine/transaction.errors';
import { RequestCreationService } from './request-creation.service';
import {
  PaymentRequestDto,
  PaymentRequestPageDto,
  RequestCreationDto,
  RequestPaymentDto,
  RequestsQuery,
} from './request.dto';
import { NotYourPart, RequestNotOpen, TooManyOpen, TooManyToday } from './request.errors';
import { RequestService } from './request.service';

const { wallet_not_found, wallet_frozen, wallet_closed, receiver_unavailable } = FAILURES;
const ending = { answers: { 200: PaymentRequestDto }, errors: [NotYourPart, RequestNotOpen] };

@Controller('api/v1/payment-requests')
@ApiTags('Payment requests')
@Authorize(Policy.Customer)
export class PaymentRequestController {
  constructor(
    private readonly creation: RequestCreationService,
    private readonly requests: RequestService,
    private readonly view: CustomerView,
  ) {}

  @Post()
  @Operation('Ask one customer for money, or whoever has the id', {
    answers: { 201: PaymentRequestDto },
    errors: [
      wallet_not_found,
      wallet_frozen,
      wallet_closed,
      ReceiverNotFound,
      SelfTransfer,
      KeyReused,
      TooManyOpen,
      TooManyToday,
      receiver_unavailable,
    ],
  })
  async create(
    @CurrentRequester() requester: Requester,
    @Body() input: RequestCreationDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<PaymentRequestDto> {
    const { request, isReplay } = await this.creation.create(requester, input);
    locate(reply, `payment-requests/${request.id}`, isReplay);
    return this.requests.show(request, request.requesterCustomerNumber);
  }

  @Get()
  @Operation('List the requests that you have made, been sent or paid', {
    answers: { 200: PaymentRequestPageDto },
  })
  list(@CurrentUser() caller: Caller, @Query() query: RequestsQuery): Promise<PaymentRequestPageDto> {
    return this.requests.list(caller, query);
  }

  @Get(':id')
  @Operation('Read a request', { answers: { 200: PaymentRequestDto } })
  get(@CurrentUser() caller: Caller, @Param() { id }: IdParam): Promise<PaymentRequestDto> {
    return this.requests.get(caller, id);
  }

  @Post(':id/pay')
  @ApiBody({ type: RequestPaymentDto, required: false })
  @Operation('Pay a request', {
    answers: { 201: TransactionDto, 202: TransactionDto },
    exampleChanges,
    errors: [...SENDING_ERRORS, receiver_unavailable, SelfTransfer, RequestNotOpen],
    description: 'It is a transfer, and answers like one. If it fails, the request can be paid again.',
  })
  async pay(
    @CurrentRequester() requester: Requester,
    @Param() { id }: IdParam,
    @Body() input: RequestPaymentDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<TransactionDto> {
    const created = await this.requests.pay(requester, id, input);
    return this.view.of(requester.caller, answerCreated(reply, 'transactions', created));
  }

  @Post(':id/decline')
  @Operation('Decline a request that names you', ending)
  decline(@CurrentUser() caller: Caller, @Param() { id }: IdParam): Promise<PaymentRequestDto> {
    return this.requests.end(caller, id, 'Declined');
  }

  @Post(':id/cancel')
  @Operation('Cancel a request of yours', ending)
  cancel(@CurrentUser() caller: Caller, @Param() { id }: IdParam): Promise<PaymentRequestDto> {
    return this.requests.end(caller, id, 'Cancelled');
  }
}
