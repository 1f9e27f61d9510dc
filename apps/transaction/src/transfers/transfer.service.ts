import { Injectable } from '@nestjs/common';
import { CreationService } from '../creation/creation.service';
import { intentOf } from '../creation/intent.rules';
import type { Requester } from '../creation/requester.decorator';
import { CustomerFinder } from '../customer.finder';
import type { Created } from '../transaction.answer';
import { FAILURES, ReceiverNotFound, SelfTransfer } from '../transaction.errors';
import type { TransferDto } from './transfer.dto';

@Injectable()
export class TransferService {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly creation: CreationService,
  ) {}

  async transfer(requester: Requester, input: TransferDto): Promise<Created> {
    const [sender, receiverId] = await Promise.all([
      this.customers.byCaller(requester.caller),
      this.customers.idOf(input.receiverCustomerNumber),
    ]);
    if (!sender) throw new FAILURES.wallet_not_found({ detail: 'This login belongs to no customer.' });
    const intent = intentOf(requester, 'Transfer', input, {
      senderId: sender.id,
      senderCustomerNumber: sender.customerNumber,
      receiverId,
      receiverCustomerNumber: input.receiverCustomerNumber,
    });
    if (receiverId === null) return this.creation.replayOr(intent, new ReceiverNotFound());
    if (receiverId === sender.id) return this.creation.replayOr(intent, new SelfTransfer());
    return this.creation.startTransfer(intent, sender);
  }
}
