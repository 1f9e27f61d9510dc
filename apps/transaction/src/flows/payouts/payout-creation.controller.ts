import { Body, Get, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Operation } from '@app/platform';
import { CurrentRequester, type Requester } from '../../engine/creation/requester.decorator';
import { CustomerView } from '../../engine/views/customer.view';
import { answerCreated } from '../../engine/views/transaction.answer';
import { OptionsDto, TransactionDto } from '../../engine/views/transaction.dto';
import { FAILURES, PossibleDuplicate, SENDING_ERRORS } from '../../engine/transaction.errors';
import { ForCustomers } from '../../engine/transaction.routes';
import { PayoutCreationService } from './payout-creation.service';
import { PayoutDto } from './payout.dto';
import { WithdrawalsOff } from './payout.errors';

const example = {
  type: 'Withdrawal',
  receiverCustomerNumber: null,
  counterpartyName: null,
  destination: 'DE89370400440532013000',
};

@ForCustomers()
export class PayoutCreationController {
  constructor(
    private readonly creation: PayoutCreationService,
    private readonly view: CustomerView,
  ) {}

  @Get('options')
  @Operation('Read what this installation offers', {
    id: 'Transaction_options',
    answers: { 200: OptionsDto },
  })
  options(): OptionsDto {
    return { canWithdraw: this.creation.areOn() };
  }

  @Post('withdrawals')
  @Operation('Have money paid out to you', {
    id: 'Withdrawal_withdraw',
    answers: { 201: TransactionDto, 202: TransactionDto },
    exampleChanges: { 201: example, 202: { ...example, status: 'Processing', completedAt: null } },
    errors: [
      ...SENDING_ERRORS,
      FAILURES.payout_failed,
      FAILURES.customer_in_debt,
      PossibleDuplicate,
      WithdrawalsOff,
    ],
    description:
      '202 is `Processing`, `InReview` or `Pending`. Only a repeat of one that the bank has paid is 201.',
  })
  async withdraw(
    @CurrentRequester() requester: Requester,
    @Body() input: PayoutDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<TransactionDto> {
    const created = await this.creation.withdraw(requester, input);
    return this.view.of(requester.caller, answerCreated(reply, 'transactions', created));
  }
}
