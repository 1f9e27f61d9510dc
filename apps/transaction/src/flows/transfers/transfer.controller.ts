import { Body, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Operation } from '@app/platform';
import { CurrentRequester, type Requester } from '../../engine/creation/requester.decorator';
import { TransferSender } from '../../engine/creation/transfer.sender';
import {
  FAILURES,
  PossibleDuplicate,
  ReceiverNotFound,
  SelfTransfer,
  SENDING_ERRORS,
} from '../../engine/transaction.errors';
import { ForCustomers } from '../../engine/transaction.routes';
import { CustomerView } from '../../engine/views/customer.view';
import { answerCreated } from '../../engine/views/transaction.answer';
import { exampleChanges, TransactionDto } from '../../engine/views/transaction.dto';
import { TransferDto } from './transfer.dto';
import { TRANSFER } from './transfer.kind';

@ForCustomers()
export class TransferController {
  constructor(
    private readonly transfers: TransferSender,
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
    const created = await this.transfers.send(requester, TRANSFER, input);
    return this.view.of(requester.caller, answerCreated(reply, 'transactions', created));
  }
}
