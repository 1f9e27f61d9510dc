import { Body, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Operation } from '@app/platform';
import { CurrentRequester, type Requester } from '../creation/requester.decorator';
import { CustomerView } from '../history/customer.view';
import { answerCreated } from '../transaction.answer';
import { exampleChanges, TransactionDto } from '../transaction.dto';
import {
  FAILURES,
  PossibleDuplicate,
  ReceiverNotFound,
  SelfTransfer,
  SENDING_ERRORS,
} from '../transaction.errors';
import { ForCustomers } from '../transaction.routes';
import { TransferDto } from './transfer.dto';
import { TransferService } from './transfer.service';

@ForCustomers()
export class TransferController {
  constructor(
    private readonly transfers: TransferService,
    private readonly view: CustomerView,
  ) {}

  @Post()
  @Operation('Send money to another customer', {
    id: 'Transaction_transfer',
    answers: { 201: TransactionDto, 202: TransactionDto },
    exampleChanges,
    errors: [
      ...SENDING_ERRORS,
      FAILURES.receiver_unavailable,
      ReceiverNotFound,
      SelfTransfer,
      PossibleDuplicate,
    ],
    description: '201 is `Completed`. 202 is `Pending` or `InReview`: read it at `Location` until it ends.',
  })
  async transfer(
    @CurrentRequester() requester: Requester,
    @Body() input: TransferDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<TransactionDto> {
    const created = await this.transfers.transfer(requester, input);
    return this.view.of(requester.caller, answerCreated(reply, 'transactions', created));
  }
}
