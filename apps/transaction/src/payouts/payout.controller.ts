import { Body, Controller, Param, Post, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { IdParam, Operation, OwnAccount, ReasonDto } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { answerCarriedOut } from '../transaction.answer';
import { exampleChanges, StaffTransactionDto, toStaffTransaction } from '../transaction.dto';
import { AlreadyDecided } from '../transaction.errors';
import { SettlementDto } from './payout.dto';
import { AlreadyClaimed, NotProcessing, WalletRestricted } from './payout.errors';
import { PayoutService } from './payout.service';

const errors = [OwnAccount, NotProcessing];
const reported = { answers: { 200: StaffTransactionDto, 202: StaffTransactionDto }, exampleChanges };

/** For an officer who pays withdrawals out by hand. */
@Controller('api/v1/admin/transactions/:id')
@ApiTags('Transactions (staff)')
@Authorize(Policy.Officer)
export class PayoutController {
  constructor(private readonly payouts: PayoutService) {}

  @Post('claim')
  @Operation('Take on a Processing withdrawal, before you have the bank pay it', {
    answers: { 200: StaffTransactionDto },
    errors: [...errors, AlreadyClaimed, WalletRestricted],
  })
  async claim(@CurrentUser() caller: Caller, @Param() { id }: IdParam): Promise<StaffTransactionDto> {
    return toStaffTransaction(await this.payouts.claim(caller, id));
  }

  @Post('settle')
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

  @Post('fail')
  @Operation('Report that the bank will not pay a withdrawal, and give its money back', {
    ...reported,
    errors: [...errors, AlreadyDecided, AlreadyClaimed],
  })
  async fail(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() { reason }: ReasonDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return toStaffTransaction(answerCarriedOut(reply, await this.payouts.fail(caller, id, reason)));
  }
}
