import { Injectable } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { invalidField, isCustomerNumber } from '@app/platform';
import { AlreadyStored, CreationService } from '../../engine/creation/creation.service';
import type { Completion } from '../../engine/creation/intent.repository';
import { intentOf, repeats } from '../../engine/creation/intent.rules';
import type { Requester } from '../../engine/creation/requester.decorator';
import { CustomerFinder } from '../../engine/customer.finder';
import { ReceiverNotFound } from '../../engine/transaction.errors';
import type { TransactionSettings } from '../../engine/transaction.settings';
import type { Created } from '../../engine/views/transaction.answer';
import type { DepositDto } from './deposit.dto';
import { DEPOSIT } from './deposit.kind';
import { reportsAgain } from './deposit.rules';
import { BookedByLine, lineDepositLike, lineDepositUnder } from './line-deposit.finder';

@Injectable()
export class DepositService {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly creation: CreationService,
    private readonly config: ConfigService<TransactionSettings, true>,
  ) {}

  async deposit(requester: Requester, input: DepositDto): Promise<Created> {
    const { customerNumber, reference, onRefusal } = input;
    const isService = requester.caller.serviceClient !== undefined;
    const sources = this.config.get('Transaction', { infer: true }).PaymentSources;
    const source = sources.find((name) => name.toLowerCase() === input.source?.toLowerCase());
    const receiverId = isCustomerNumber(customerNumber)
      ? await this.customers.idOfOther(requester.caller, customerNumber)
      : null;
    const intent = intentOf(requester, DEPOSIT, input, {
      receiverId,
      receiverCustomerNumber: customerNumber.trim() === '' ? null : customerNumber,
      reference,
      source: source ?? input.source ?? null,
      freesReference: true,
      payerName: input.payerName,
      payerAccount: input.payerAccount,
      onRefusal: isService || onRefusal === 'Suspense' ? onRefusal : null,
    });
    const isRepeat = isService ? reportsAgain : repeats;
    if (intent.source !== null && !source)
      return this.creation.replayOr(intent, unknownSource(sources), isRepeat);
    if (receiverId === null && onRefusal === 'Fail')
      return this.creation.replayOr(intent, new ReceiverNotFound(), isRepeat);
    const complete: Completion = async (db) => {
      const twin = await (isService ? lineDepositUnder : lineDepositLike)(db, intent);
      if (twin && isService) throw new AlreadyStored(twin);
      if (twin && !input.confirmDuplicate) throw new BookedByLine({ members: { transactionId: twin.id } });
      return {};
    };
    return this.creation.start(requester, intent, { isRepeat, complete });
  }
}

function unknownSource(sources: string[]): Error {
  const cure =
    sources.length > 0
      ? `must be one of ${sources.join(', ')}`
      : 'needs Transaction__PaymentSources to be set';
  return invalidField('source', 'not_one_of', cure, { choices: sources });
}
