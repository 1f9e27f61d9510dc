import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { invalidField, isCustomerNumber } from '@app/platform';
import { CreationService } from '../creation/creation.service';
import { intentOf } from '../creation/intent.rules';
import type { Requester } from '../creation/requester.decorator';
import { CustomerFinder } from '../customer.finder';
import type { Created } from '../transaction.answer';
import { ReceiverNotFound } from '../transaction.errors';
import type { TransactionSettings } from '../transaction.settings';
import type { DepositDto } from './deposit.dto';
import { DEPOSIT } from './deposit.kind';

@Injectable()
export class DepositService {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly creation: CreationService,
    private readonly config: ConfigService<TransactionSettings, true>,
  ) {}

  async deposit(requester: Requester, input: DepositDto): Promise<Created> {
    const { customerNumber, reference, onRefusal = null } = input;
    const sources = this.config.get('Transaction', { infer: true }).PaymentSources;
    const source = sources.find((name) => name.toLowerCase() === input.source?.toLowerCase());
    const receiverId = isCustomerNumber(customerNumber)
      ? await this.customers.idOfOther(requester.caller, customerNumber)
      : null;
    const intent = intentOf(requester, DEPOSIT, input, {
      receiverId,
      receiverCustomerNumber: customerNumber || null,
      reference,
      source: source ?? input.source ?? null,
      onRefusal,
    });
    if (intent.source !== null && !source) return this.creation.replayOr(intent, unknownSource(sources));
    if (receiverId === null && onRefusal === null)
      return this.creation.replayOr(intent, new ReceiverNotFound());
    return this.creation.startMovement(requester, intent);
  }
}

function unknownSource(sources: string[]): Error {
  const cure =
    sources.length > 0
      ? `must be one of ${sources.join(', ')}`
      : 'needs Transaction__PaymentSources to be set';
  return invalidField('source', 'not_one_of', cure, { choices: sources });
}
