import { Body, Controller, Get, Param, Post, Query, Res, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { AcceptedFormat, csvOperations, type Format, IdParam, Operation } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { AdjustmentDto } from './adjustments/adjustment.dto';
import { AdjustmentService } from './adjustments/adjustment.service';
import { AssignmentDto } from './assignments/assignment.dto';
import { AssignmentService } from './assignments/assignment.service';
import { CurrentRequester, type Requester } from './creation/requester.decorator';
import { ExportQuery, SearchQuery } from './history/history.dto';
import { HistoryService } from './history/history.service';
import { EXPORT_LAYOUT, SearchService } from './history/search.service';
import { DepositDto, WithdrawalDto } from './payments/payment.dto';
import { PaymentService } from './payments/payment.service';
import { ReversalDto } from './reversals/reversal.dto';
import { ReversalService } from './reversals/reversal.service';
import { answerStaff } from './transaction.answer';
import {
  exampleChanges,
  StaffTransactionDto,
  StaffTransactionPageDto,
  toStaffTransaction,
} from './transaction.dto';
import {
  AlreadyReversed,
  AmountExceedsRemainder,
  FAILURES,
  MOVEMENT_ERRORS,
  NotInSuspense,
  NotReversible,
  ReceiverNotFound,
} from './transaction.errors';

const { list, file } = csvOperations(StaffTransactionPageDto, EXPORT_LAYOUT);
const answers = { 201: StaffTransactionDto, 202: StaffTransactionDto };
const description = '201 is `Completed`. 202 is `Pending`, or `InReview` for a second officer.';

@Controller('api/v1/admin/transactions')
@ApiTags('Transactions (staff)')
export class AdminTransactionController {
  constructor(
    private readonly history: HistoryService,
    private readonly searches: SearchService,
    private readonly payments: PaymentService,
    private readonly reversals: ReversalService,
    private readonly adjustments: AdjustmentService,
    private readonly assignments: AssignmentService,
  ) {}

  @Get()
  @Authorize(Policy.Support)
  @Operation('Search transactions', {
    ...list,
    description: 'With `status=InReview&order=oldest`, this is the review queue.',
  })
  search(
    @Query() query: SearchQuery,
    @AcceptedFormat() accepted: Format,
  ): Promise<StaffTransactionPageDto | StreamableFile> {
    return (query.format ?? accepted) === 'csv' ? this.searches.export(query) : this.searches.page(query);
  }

  @Get('export')
  @Authorize(Policy.Support)
  @Operation('Download all transactions that a search finds', file)
  export(@Query() query: ExportQuery): Promise<StreamableFile> {
    return this.searches.export(query);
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
    errors: [...MOVEMENT_ERRORS, ReceiverNotFound],
    description,
  })
  async deposit(
    @CurrentRequester() requester: Requester,
    @Body() input: DepositDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return answerStaff(reply, await this.payments.deposit(requester, input));
  }

  @Post('withdrawals')
  @Authorize(Policy.Officer)
  @Operation('Debit money that is to be paid out', {
    answers,
    exampleChanges,
    errors: MOVEMENT_ERRORS,
    description,
  })
  async withdraw(
    @CurrentRequester() requester: Requester,
    @Body() input: WithdrawalDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return answerStaff(reply, await this.payments.withdraw(requester, input));
  }

  @Post('adjustments')
  @Authorize(Policy.Officer)
  @Operation('Credit or debit a wallet against the Adjustments account', {
    answers,
    exampleChanges,
    errors: [...MOVEMENT_ERRORS, ReceiverNotFound],
    description,
  })
  async adjust(
    @CurrentRequester() requester: Requester,
    @Body() input: AdjustmentDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return answerStaff(reply, await this.adjustments.adjust(requester, input));
  }

  @Post(':id/reverse')
  @Authorize(Policy.Officer)
  @Operation('Undo a completed transaction, or a part of it, with a new one', {
    answers,
    exampleChanges,
    errors: [
      ...MOVEMENT_ERRORS,
      FAILURES.receiver_unavailable,
      AmountExceedsRemainder,
      AlreadyReversed,
      NotReversible,
    ],
    description,
  })
  async reverse(
    @CurrentRequester() requester: Requester,
    @Param() { id }: IdParam,
    @Body() input: ReversalDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return answerStaff(reply, await this.reversals.reverse(requester, id, input));
  }

  @Post(':id/assign')
  @Authorize(Policy.Officer)
  @Operation('Move a deposit out of Suspense to a wallet', {
    answers,
    exampleChanges,
    errors: [...MOVEMENT_ERRORS, ReceiverNotFound, NotInSuspense],
    description,
  })
  async assign(
    @CurrentRequester() requester: Requester,
    @Param() { id }: IdParam,
    @Body() input: AssignmentDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return answerStaff(reply, await this.assignments.assign(requester, id, input));
  }
}
