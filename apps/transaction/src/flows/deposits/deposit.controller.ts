import { Body, HttpCode, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Policy } from '@app/security';
import { CurrentRequester, type Requester } from '../../engine/creation/requester.decorator';
import { FAILURES, ReceiverNotFound } from '../../engine/transaction.errors';
import { ForAdapters, ForStaff, MovementOperation } from '../../engine/transaction.routes';
import { answerAdapter, answerStaff } from '../../engine/views/transaction.answer';
import { type CommonView, StaffTransactionDto } from '../../engine/views/transaction.dto';
import { BankDepositDto, DepositDto } from './deposit.dto';
import { DepositService } from './deposit.service';
import { BookedByLine } from './line-deposit.finder';

@ForStaff(Policy.Officer)
export class DepositController {
  constructor(private readonly deposits: DepositService) {}

  @Post('deposits')
  @MovementOperation('Credit money that was paid in', {
    id: 'AdminTransaction_deposit',
    errors: [FAILURES.balance_limit, FAILURES.fraud_declined, ReceiverNotFound, BookedByLine],
  })
  async deposit(
    @CurrentRequester() requester: Requester,
    @Body() input: DepositDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return answerStaff(reply, await this.deposits.deposit(requester, input));
  }
}

@ForAdapters()
export class AdapterDepositController {
  constructor(private readonly deposits: DepositService) {}

  @Post('deposits')
  @HttpCode(201)
  async deposit(
    @CurrentRequester() requester: Requester,
    @Body() input: BankDepositDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<CommonView> {
    return answerAdapter(reply, await this.deposits.deposit(requester, input));
  }
}
