import { Body, Param, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { IdParam, Operation, OwnAccount, ReasonDto, SecondApproverNeeded } from '@app/platform';
import { type Caller, CurrentUser, Policy } from '@app/security';
import { FAILURES, LEDGER_REFUSALS } from '../transaction.errors';
import { ForStaff } from '../transaction.routes';
import { answerCarriedOut, answerOutcome } from '../views/transaction.answer';
import { exampleChanges, StaffTransactionDto, toStaffTransaction } from '../views/transaction.dto';
import { AlreadyDecided, NotInReview } from './decision.errors';
import { DecisionService } from './decision.service';

const answers = { 200: StaffTransactionDto, 202: StaffTransactionDto };
const errors = [OwnAccount, NotInReview, AlreadyDecided];

@ForStaff(Policy.Officer)
export class ReviewController {
  constructor(private readonly decisions: DecisionService) {}

  @Post(':id/approve')
  @Operation('Post a transaction that is in review, or confirm that a payout fails', {
    answers,
    exampleChanges,
    errors: [
      ...errors,
      SecondApproverNeeded,
      ...LEDGER_REFUSALS,
      FAILURES.receiver_unavailable,
      FAILURES.customer_in_debt,
      FAILURES.balance_limit,
    ],
  })
  async approve(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() { reason }: ReasonDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    const transaction = await this.decisions.review(caller, id, 'Approved', reason);
    // There, what is approved is that it fails.
    const answer = transaction.failureRequest ? answerCarriedOut : answerOutcome;
    return toStaffTransaction(answer(reply, transaction));
  }

  @Post(':id/reject')
  @Operation('Fail a transaction that is in review, and release its hold', {
    answers,
    exampleChanges,
    errors,
  })
  async reject(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() { reason }: ReasonDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return toStaffTransaction(
      answerCarriedOut(reply, await this.decisions.review(caller, id, 'Rejected', reason)),
    );
  }
}
