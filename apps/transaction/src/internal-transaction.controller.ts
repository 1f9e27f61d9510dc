import { Body, Controller, Get, HttpCode, Param, Post, Query, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { IdParam, type Page, ReasonDto, toPage } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { CurrentRequester, type Requester } from './creation/requester.decorator';
import { PaymentsQuery } from './history/history.dto';
import { HistoryService } from './history/history.service';
import { DepositDto, WithdrawalDto } from './payments/payment.dto';
import { PaymentService } from './payments/payment.service';
import { SettlementDto } from './payouts/payout.dto';
import { PayoutService } from './payouts/payout.service';
import { BankReversalDto } from './reversals/reversal.dto';
import { ReversalService } from './reversals/reversal.service';
import { answerCarriedOut, answerCreated, type Created } from './transaction.answer';
import { toTransaction, type CommonView } from './transaction.dto';

function answer(reply: FastifyReply, created: Created): CommonView {
  return toTransaction(answerCreated(reply, 'internal/transactions', created));
}

/** For a payment provider's adapter. */
@Controller('api/v1/internal/transactions')
@ApiExcludeController()
@Authorize(Policy.ServiceToService, { clients: ['payments-client'] })
export class InternalTransactionController {
  constructor(
    private readonly payments: PaymentService,
    private readonly history: HistoryService,
    private readonly payouts: PayoutService,
    private readonly reversals: ReversalService,
  ) {}

  @Post('deposits')
  @HttpCode(201)
  async deposit(
    @CurrentRequester() requester: Requester,
    @Body() input: DepositDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<CommonView> {
    return answer(reply, await this.payments.deposit(requester, input));
  }

  @Post('withdrawals')
  @HttpCode(201)
  async withdraw(
    @CurrentRequester() requester: Requester,
    @Body() input: WithdrawalDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<CommonView> {
    return answer(reply, await this.payments.withdraw(requester, input));
  }

  @Get()
  async list(@Query() query: PaymentsQuery): Promise<Page<CommonView>> {
    return toPage(await this.history.listPayments(query), query, toTransaction);
  }

  @Get(':id')
  async get(@Param() { id }: IdParam): Promise<CommonView> {
    return toTransaction(await this.history.getPayment(id));
  }

  @Post(':id/claim')
  @HttpCode(200)
  async claim(@CurrentUser() caller: Caller, @Param() { id }: IdParam): Promise<CommonView> {
    return toTransaction(await this.payouts.claim(caller, id));
  }

  @Post(':id/settle')
  @HttpCode(200)
  async settle(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() { reference }: SettlementDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<CommonView> {
    return toTransaction(answerCarriedOut(reply, await this.payouts.settle(caller, id, reference)));
  }

  @Post(':id/fail')
  @HttpCode(200)
  async fail(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() { reason }: ReasonDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<CommonView> {
    return toTransaction(answerCarriedOut(reply, await this.payouts.fail(caller, id, reason)));
  }

  @Post(':id/reverse')
  @HttpCode(201)
  async reverse(
    @CurrentRequester() requester: Requester,
    @Param() { id }: IdParam,
    @Body() input: BankReversalDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<CommonView> {
    return answer(reply, await this.reversals.reverseForBank(requester, id, input));
  }
}
