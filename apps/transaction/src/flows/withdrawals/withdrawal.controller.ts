import { Body, HttpCode, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Policy } from '@app/security';
import { CurrentRequester, type Requester } from '../../engine/creation/requester.decorator';
import { answerAdapter, answerStaff } from '../../engine/views/transaction.answer';
import { type CommonView, StaffTransactionDto } from '../../engine/views/transaction.dto';
import { FAILURES } from '../../engine/transaction.errors';
import { ForAdapters, ForStaff, MovementOperation } from '../../engine/transaction.routes';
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
