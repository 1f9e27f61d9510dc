import { Body, Controller, Param, Post, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { IdParam, Operation, OwnAccount, ReasonDto } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { answerOutcome, answerCarriedOut } from '../transaction.answer';
import { exampleChanges, StaffTransactionDto, toStaffTransaction } from '../transaction.dto';
import {
  AlreadyDecided,
  FAILURES,
  LEDGER_REFUSALS,
  NotInReview,
  SecondApproverNeeded,
} from '../transaction.errors';
import { DecisionService } from './decision.service';

const answers = { 200: StaffTransactionDto, 202: StaffTransactionDto };
const errors = [OwnAccount, NotInReview, AlreadyDecided];

@Controller('api/v1/admin/transactions/:id')
@ApiTags('Transactions (staff)')
@Authorize(Policy.Officer)
export class ReviewController {
  constructor(private readonly decisions: DecisionService) {}

  @Post('approve')
  @Operation('Post a transaction that is in review', {
    answers,
    exampleChanges,
    errors: [...errors, SecondApproverNeeded, ...LEDGER_REFUSALS, FAILURES.receiver_unavailable],
  })
  async approve(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() { reason }: ReasonDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return toStaffTransaction(
      answerOutcome(reply, await this.decisions.review(caller, id, 'Approved', reason)),
    );
  }

  @Post('reject')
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
