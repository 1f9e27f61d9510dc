import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { IdParam, Operation, OwnAccount, ReasonDto, toPage } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { PaymentDto } from './creation/creation.dto';
import { CreationService } from './creation/creation.service';
import { CurrentRequester, type Requester } from './creation/requester.decorator';
import { SearchQuery } from './history/history.dto';
import { HistoryService } from './history/history.service';
import { answerCreated, type Created } from './transaction.answer';
import {
  exampleChanges,
  StaffTransactionDto,
  StaffTransactionPageDto,
  toStaffTransaction,
} from './transaction.dto';
import {
  AlreadyReversed,
  FAILURES,
  KeyReused,
  LEDGER_REFUSALS,
  NotReversible,
  ReceiverNotFound,
} from './transaction.errors';

const answers = { 201: StaffTransactionDto, 202: StaffTransactionDto };
const errors = [OwnAccount, ...LEDGER_REFUSALS, KeyReused];

function answer(reply: FastifyReply, created: Created): StaffTransactionDto {
  return toStaffTransaction(answerCreated(reply, 'admin/transactions', created));
}

@Controller('api/v1/admin/transactions')
@ApiTags('Transactions (staff)')
export class AdminTransactionController {
  constructor(
    private readonly creation: CreationService,
    private readonly history: HistoryService,
  ) {}

  @Get()
  @Authorize(Policy.Support)
  @Operation('Search transactions', {
    answers: { 200: StaffTransactionPageDto },
    description: 'With `status=InReview`, this is the review queue.',
  })
  async search(@Query() query: SearchQuery): Promise<StaffTransactionPageDto> {
    return toPage(await this.history.search(query), query, toStaffTransaction);
  }

  @Get(':id')
  @Authorize(Policy.Support)
  @Operation('Read any transaction', { answers: { 200: StaffTransactionDto } })
  async get(@Param() { id }: IdParam): Promise<StaffTransactionDto> {
    return toStaffTransaction(await this.history.get(id));
  }

  @Post('deposits')
  @Authorize(Policy.Officer)
  @Operation('Credit money that was paid in', {
    answers,
    exampleChanges,
    errors: [...errors, ReceiverNotFound],
  })
  async deposit(
    @CurrentRequester() requester: Requester,
    @Body() input: PaymentDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return answer(reply, await this.creation.payment(requester, 'Deposit', input));
  }

  @Post('withdrawals')
  @Authorize(Policy.Officer)
  @Operation('Debit money that is to be paid out', { answers, exampleChanges, errors })
  async withdraw(
    @CurrentRequester() requester: Requester,
    @Body() input: PaymentDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return answer(reply, await this.creation.payment(requester, 'Withdrawal', input));
  }

  @Post(':id/reverse')
  @Authorize(Policy.Officer)
  @Operation('Undo a completed transaction with a new one', {
    answers,
    exampleChanges,
    errors: [...errors, FAILURES.receiver_unavailable, AlreadyReversed, NotReversible],
  })
  async reverse(
    @CurrentRequester() requester: Requester,
    @Param() { id }: IdParam,
    @Body() { reason }: ReasonDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return answer(reply, await this.creation.reversal(requester, id, reason));
  }
}
