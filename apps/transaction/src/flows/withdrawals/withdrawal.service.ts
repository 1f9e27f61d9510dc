import { Injectable } from '@nestjs/common';
import { CreationService } from '../../engine/creation/creation.service';
import { intentOf } from '../../engine/creation/intent.rules';
import type { Requester } from '../../engine/creation/requester.decorator';
import { CustomerFinder } from '../../engine/customer.finder';
import type { Created } from '../../engine/views/transaction.answer';
import { unknownPayer } from '../../engine/transaction.errors';
import type { WithdrawalDto } from './withdrawal.dto';
import { WITHDRAWAL } from './withdrawal.kind';

@Injectable()
export class WithdrawalService {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly creation: CreationService,
  ) {}

  async withdraw(requester: Requester, input: WithdrawalDto): Promise<Created> {
    const { customerNumber: senderCustomerNumber, reference } = input;
    const senderId = await this.customers.idOfOther(requester.caller, senderCustomerNumber);
    const intent = intentOf(requester, WITHDRAWAL, input, { senderId, senderCustomerNumber, reference });
    return senderId ? this.creation.start(requester, intent) : this.creation.replayOr(intent, unknownPayer());
  }
}
