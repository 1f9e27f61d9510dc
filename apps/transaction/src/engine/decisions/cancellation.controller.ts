import { Body, Controller, Param, Post, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { IdParam, Operation, OwnAccount, ReasonDto } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { CustomerView } from '../views/customer.view';
import { answerCarriedOut } from '../views/transaction.answer';
import {
  exampleChanges,
  StaffTransactionDto,
  toStaffTransaction,
  TransactionDto,
} from '../views/transaction.dto';
import { NotCancellable } from './decision.errors';
import { DecisionService } from './decision.service';

const errors = [NotCancellable];
const described = {
  exampleChanges: {
    ...exampleChanges,
    200: { status: 'Failed', failureCode: 'cancelled', completedAt: null },
  },
  description:
    '202 means that the ledger is out of reach. It will be cancelled, unless its money had already moved.',
};

@Controller('api/v1')
export class CancellationController {
  constructor(
    private readonly decisions: DecisionService,
    private readonly view: CustomerView,
  ) {}

  @Post('transactions/:id/cancel')
  @ApiTags('Transactions')
  @Authorize(Policy.Customer)
  @Operation('Cancel a transfer or withdrawal of yours that is Pending or InReview', {
    ...described,
    answers: { 200: TransactionDto, 202: TransactionDto },
    errors,
  })
  async cancelOwn(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<TransactionDto> {
    return this.view.of(caller, answerCarriedOut(reply, await this.decisions.cancelOwn(caller, id)));
  }

  @Post('admin/transactions/:id/cancel')
  @ApiTags('Transactions (staff)')
  @Authorize(Policy.Officer)
  @Operation('Cancel a transaction that is Pending or InReview', {
    ...described,
    answers: { 200: StaffTransactionDto, 202: StaffTransactionDto },
    errors: [...errors, OwnAccount],
  })
  async cancelAny(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() { reason }: ReasonDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return toStaffTransaction(answerCarriedOut(reply, await this.decisions.cancelAny(caller, id, reason)));
  }
}
