import { Body, Controller, Post, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Operation, UpgradeUnfinished } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { CurrentRequester, type Requester } from '../creation/requester.decorator';
import { CustomerView } from '../history/customer.view';
import { answerCreated } from '../transaction.answer';
import { TransactionDto } from '../transaction.dto';
import { FAILURES, SENDING_ERRORS } from '../transaction.errors';
import { PayoutDto } from './payout.dto';
import { WithdrawalsOff } from './payout.errors';
import { WithdrawalService } from './withdrawal.service';

const example = {
  type: 'Withdrawal',
  receiverCustomerNumber: null,
  counterpartyName: null,
  destination: 'DE89370400440532013000',
};

@Controller('api/v1/transactions/withdrawals')
@ApiTags('Transactions')
@Authorize(Policy.Customer)
export class WithdrawalController {
  constructor(
    private readonly withdrawals: WithdrawalService,
    private readonly view: CustomerView,
  ) {}

  @Post()
  @Operation('Have money paid out to you', {
    answers: { 201: TransactionDto, 202: TransactionDto },
    exampleChanges: { 201: example, 202: { ...example, status: 'Processing', completedAt: null } },
    errors: [...SENDING_ERRORS, FAILURES.payout_failed, WithdrawalsOff, UpgradeUnfinished],
    description:
      '202 is `Processing`, `InReview` or `Pending`. Only a repeat of one that the bank has paid is 201.',
  })
  async withdraw(
    @CurrentRequester() requester: Requester,
    @Body() input: PayoutDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<TransactionDto> {
    const created = await this.withdrawals.withdraw(requester, input);
    return this.view.of(requester.caller, answerCreated(reply, 'transactions', created));
  }
}
