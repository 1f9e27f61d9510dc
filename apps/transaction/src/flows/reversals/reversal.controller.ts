import { Body, HttpCode, Param, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { ChangedMeanwhile, IdParam } from '@app/platform';
import { Policy } from '@app/security';
import { CurrentRequester, type Requester } from '../../engine/creation/requester.decorator';
import { FAILURES } from '../../engine/transaction.errors';
import { ForAdapters, ForStaff, MovementOperation } from '../../engine/transaction.routes';
import { answerAdapter, answerStaff } from '../../engine/views/transaction.answer';
import { type CommonView, StaffTransactionDto } from '../../engine/views/transaction.dto';
import { BankReversalDto, ReversalDto } from './reversal.dto';
import { AlreadyReversed, AmountExceedsRemainder, NotReversible } from './reversal.errors';
import { ReversalService } from './reversal.service';

@ForStaff(Policy.Officer)
export class ReversalController {
  constructor(private readonly reversals: ReversalService) {}

  @Post(':id/reverse')
  @MovementOperation('Undo a completed transaction, or a part of it, with a new one', {
    id: 'AdminTransaction_reverse',
    errors: [
      FAILURES.receiver_unavailable,
      AmountExceedsRemainder,
      AlreadyReversed,
      NotReversible,
      ChangedMeanwhile,
    ],
  })
  async reverse(
    @CurrentRequester() requester: Requester,
    @Param() { id }: IdParam,
    @Body() input: ReversalDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return answerStaff(reply, await this.reversals.reverse(requester, id, input));
  }
}

@ForAdapters()
export class AdapterReversalController {
  constructor(private readonly reversals: ReversalService) {}

  @Post(':id/reverse')
  @HttpCode(201)
  async reverse(
    @CurrentRequester() requester: Requester,
    @Param() { id }: IdParam,
    @Body() input: BankReversalDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<CommonView> {
    return answerAdapter(reply, await this.reversals.reverseForBank(requester, id, input));
  }
}
