import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { IdParam, Operation } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { CurrentRequester, type Requester } from './creation/requester.decorator';
import { CustomerView } from './history/customer.view';
import { HistoryQuery } from './history/history.dto';
import { HistoryService } from './history/history.service';
import { WithdrawalService } from './payouts/withdrawal.service';
import { answerCreated } from './transaction.answer';
import { exampleChanges, OptionsDto, TransactionDto, TransactionPageDto } from './transaction.dto';
import { FAILURES, ReceiverNotFound, SelfTransfer, SENDING_ERRORS } from './transaction.errors';
import { TransferDto } from './transfers/transfer.dto';
import { TransferService } from './transfers/transfer.service';

@Controller('api/v1/transactions')
@ApiTags('Transactions')
@Authorize(Policy.Customer)
export class TransactionController {
  constructor(
    private readonly transfers: TransferService,
    private readonly history: HistoryService,
    private readonly view: CustomerView,
    private readonly withdrawals: WithdrawalService,
  ) {}

  @Post()
  @Operation('Send money to another customer', {
    answers: { 201: TransactionDto, 202: TransactionDto },
    exampleChanges,
    errors: [...SENDING_ERRORS, FAILURES.receiver_unavailable, ReceiverNotFound, SelfTransfer],
    description: '201 is `Completed`. 202 is `Pending` or `InReview`: read it at `Location` until it ends.',
  })
  async transfer(
    @CurrentRequester() requester: Requester,
    @Body() input: TransferDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<TransactionDto> {
    const created = await this.transfers.transfer(requester, input);
    return this.view.of(requester.caller, answerCreated(reply, 'transactions', created));
  }

  @Get()
  @Operation('List what you sent and received', { answers: { 200: TransactionPageDto } })
  list(@CurrentUser() caller: Caller, @Query() query: HistoryQuery): Promise<TransactionPageDto> {
    return this.view.list(caller, query);
  }

  @Get('options')
  @Operation('Read what this installation offers', { answers: { 200: OptionsDto } })
  options(): OptionsDto {
    return { canWithdraw: this.withdrawals.areOn() };
  }

  @Get(':id')
  @Operation('Read one of your transactions', { answers: { 200: TransactionDto } })
  async get(@CurrentUser() caller: Caller, @Param() { id }: IdParam): Promise<TransactionDto> {
    return this.view.of(caller, await this.history.getOwn(caller, id));
  }
}
