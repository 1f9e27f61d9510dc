import { Body, Param, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { IdParam } from '@app/platform';
import { Policy } from '@app/security';
import { CurrentRequester, type Requester } from '../../engine/creation/requester.decorator';
import { FAILURES, ReceiverNotFound } from '../../engine/transaction.errors';
import { ForStaff, MovementOperation } from '../../engine/transaction.routes';
import { answerStaff } from '../../engine/views/transaction.answer';
import { StaffTransactionDto } from '../../engine/views/transaction.dto';
import { AssignmentDto } from './assignment.dto';
import { NotInSuspense } from './assignment.errors';
import { AssignmentService } from './assignment.service';

@ForStaff(Policy.Officer)
export class AssignmentController {
  constructor(private readonly assignments: AssignmentService) {}

  @Post(':id/assign')
  @MovementOperation('Move a deposit out of Suspense to a wallet', {
    id: 'AdminTransaction_assign',
    errors: [FAILURES.balance_limit, ReceiverNotFound, NotInSuspense],
  })
  async assign(
    @CurrentRequester() requester: Requester,
    @Param() { id }: IdParam,
    @Body() input: AssignmentDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return answerStaff(reply, await this.assignments.assign(requester, id, input));
  }
}
