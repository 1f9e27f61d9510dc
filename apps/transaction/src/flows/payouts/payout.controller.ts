import { Body, HttpCode, Param, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { IdParam, Operation, OwnAccount } from '@app/platform';
import { type Caller, CurrentUser, Policy } from '@app/security';
import { AlreadyDecided } from '../../engine/decisions/decision.errors';
import { ForAdapters, ForStaff } from '../../engine/transaction.routes';
import { answerCarriedOut } from '../../engine/views/transaction.answer';
import {
  type CommonView,
  exampleChanges,
  StaffTransactionDto,
  toStaffTransaction,
  toTransaction,
} from '../../engine/views/transaction.dto';
import { PayoutFailureDto, SettlementDto } from './payout.dto';
import {
  AlreadyClaimed,
  CustomerInDebt,
  NotProcessing,
  PaymentReported,
  WalletRestricted,
} from './payout.errors';
import { PayoutService } from './payout.service';

const errors = [OwnAccount, NotProcessing];
const reported = { answers: { 200: StaffTransactionDto, 202: StaffTransactionDto }, exampleChanges };

/** For an officer who pays withdrawals out by hand. */
@ForStaff(Policy.Officer)
export class PayoutController {
  constructor(private readonly payouts: PayoutService) {}

  @Post(':id/claim')
  @Operation('Take on a Processing withdrawal, before you have the bank pay it', {
    answers: { 200: StaffTransactionDto },
    errors: [...errors, AlreadyClaimed, PaymentReported, WalletRestricted, CustomerInDebt],
  })
  async claim(@CurrentUser() caller: Caller, @Param() { id }: IdParam): Promise<StaffTransactionDto> {
    return toStaffTransaction(await this.payouts.claim(caller, id));
  }

  @Post(':id/settle')
  @Operation('Report that the bank has paid a withdrawal', {
    ...reported,
    errors: [...errors, AlreadyDecided],
  })
  async settle(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() { reference }: SettlementDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return toStaffTransaction(answerCarriedOut(reply, await this.payouts.settle(caller, id, reference)));
  }

  @Post(':id/fail')
  @Operation('Report that the bank will not pay a withdrawal, and give its money back', {
    ...reported,
    errors: [...errors, AlreadyDecided, AlreadyClaimed],
    description:
      'If its payout file has been fetched, it needs `failureReason`, and 202 waits for a second officer.',
  })
  async fail(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() failure: PayoutFailureDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    const payout = await this.payouts.fail(caller, id, failure);
    if (payout.status !== 'Failed') reply.status(202);
    return toStaffTransaction(payout);
  }
}

@ForAdapters()
export class AdapterPayoutController {
  constructor(private readonly payouts: PayoutService) {}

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
    @Body() failure: PayoutFailureDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<CommonView> {
    return toTransaction(answerCarriedOut(reply, await this.payouts.fail(caller, id, failure)));
  }
}
