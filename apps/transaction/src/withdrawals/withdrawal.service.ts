import { Injectable } from '@nestjs/common';
import { CreationService } from '../creation/creation.service';
import { intentOf } from '../creation/intent.rules';
import type { Requester } from '../creation/requester.decorator';
import { CustomerFinder } from '../customer.finder';
import type { Created } from '../transaction.answer';
import { unknownPayer } from '../transaction.errors';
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
    return senderId
      ? this.creation.startMovement(requester, intent)
      : this.creation.replayOr(intent, unknownPayer());
  }
}
