import { Body, Controller, Get, HttpCode, Param, Post, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { IdParam } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { CurrentRequester, type Requester } from './creation/requester.decorator';
import { HistoryService } from './history/history.service';
import { DepositDto, WithdrawalDto } from './payments/payment.dto';
import { PaymentService } from './payments/payment.service';
import { answerCreated, type Created } from './transaction.answer';
import { toTransaction, type TransactionDto } from './transaction.dto';

function answer(reply: FastifyReply, created: Created): TransactionDto {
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
  ) {}

  @Post('deposits')
  @HttpCode(201)
  async deposit(
    @CurrentRequester() requester: Requester,
    @Body() input: DepositDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<TransactionDto> {
    return answer(reply, await this.payments.deposit(requester, input));
  }

  @Post('withdrawals')
  @HttpCode(201)
  async withdraw(
    @CurrentRequester() requester: Requester,
    @Body() input: WithdrawalDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<TransactionDto> {
    return answer(reply, await this.payments.withdraw(requester, input));
  }

  @Get(':id')
  async get(@Param() { id }: IdParam): Promise<TransactionDto> {
    return toTransaction(await this.history.getPayment(id));
  }
}
