import { Body, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Policy } from '@app/security';
import { CurrentRequester, type Requester } from '../../engine/creation/requester.decorator';
import { answerStaff } from '../../engine/views/transaction.answer';
import { StaffTransactionDto } from '../../engine/views/transaction.dto';
import { ReceiverNotFound } from '../../engine/transaction.errors';
import { ForStaff, MovementOperation } from '../../engine/transaction.routes';
import { AdjustmentDto } from './adjustment.dto';
import { AdjustmentService } from './adjustment.service';

@ForStaff(Policy.Officer)
export class AdjustmentController {
  constructor(private readonly adjustments: AdjustmentService) {}

  @Post('adjustments')
  @MovementOperation('Credit or debit a wallet against the Adjustments account', {
    id: 'AdminTransaction_adjust',
    errors: [ReceiverNotFound],
  })
  async adjust(
    @CurrentRequester() requester: Requester,
    @Body() input: AdjustmentDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StaffTransactionDto> {
    return answerStaff(reply, await this.adjustments.adjust(requester, input));
  }
}
