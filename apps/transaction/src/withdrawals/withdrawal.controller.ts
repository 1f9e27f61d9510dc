import { Body, HttpCode, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Policy } from '@app/security';
import { CurrentRequester, type Requester } from '../creation/requester.decorator';
import { answerAdapter, answerStaff } from '../transaction.answer';
import { type CommonView, StaffTransactionDto } from '../transaction.dto';
import { FAILURES } from '../transaction.errors';
import { ForAdapters, ForStaff, MovementOperation } from '../transaction.routes';
import { WithdrawalDto } from './withdrawal.dto';
import { WithdrawalService } from './withdrawal.service';

@ForStaff(Policy.Officer)
export class WithdrawalController {
  constructor(private readonly withdrawals: WithdrawalService) {}

  @Post('withdrawals')
  @MovementOperation('Debit money that is to be paid out', {
    id: 'AdminTransaction_withdraw',
    errors: [FAILURES.customer_in_debt],
  })
  async withdraw(
    @CurrentRequester() requester: Requester,
    @Body() input: WithdrawalDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return answerStaff(reply, await this.withdrawals.withdraw(requester, input));
  }
}

@ForAdapters()
export class AdapterWithdrawalController {
  constructor(private readonly withdrawals: WithdrawalService) {}

  @Post('withdrawals')
  @HttpCode(201)
  async withdraw(
    @CurrentRequester() requester: Requester,
    @Body() input: WithdrawalDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<CommonView> {
    return answerAdapter(reply, await this.withdrawals.withdraw(requester, input));
  }
}
