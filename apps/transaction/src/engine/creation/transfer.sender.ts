import { Injectable } from '@nestjs/common';
import { CustomerFinder } from '../customer.finder';
import { FeeService } from '../fees/fee.service';
import { FeeChanged, ReceiverNotFound, SelfTransfer } from '../transaction.errors';
import type { Intent } from '../transaction.intent';
import type { Kind } from '../transaction.kinds';
import type { Created } from '../views/transaction.answer';
import { CreationService } from './creation.service';
import type { Completion } from './intent.repository';
import { exceedsMaxFee, intentOf, type Money } from './intent.rules';
import type { Requester } from './requester.decorator';

interface Terms extends Money, Pick<Intent, 'maxFeeMinor'> {
  receiverCustomerNumber: string;
  paymentRequestId?: string;
}

/** Starts a payment from the caller to another customer. */
@Injectable()
export class TransferSender {
  constructor(
    private readonly customers: CustomerFinder,
    private readonly creation: CreationService,
    private readonly fees: FeeService,
  ) {}

  async send(requester: Requester, kind: Kind, terms: Terms, complete?: Completion): Promise<Created> {
    const [sender, receiver, feeMinor] = await Promise.all([
      this.customers.callerOrRefuse(requester.caller),
      this.customers.known(terms.receiverCustomerNumber),
      this.fees.price('Transfer', terms),
    ]);
    const intent = intentOf(requester, kind, terms, {
      senderId: sender.id,
      senderCustomerNumber: sender.customerNumber,
      receiverId: receiver?.id ?? null,
      receiverCustomerNumber: terms.receiverCustomerNumber,
      feeMinor,
      maxFeeMinor: terms.maxFeeMinor,
      paymentRequestId: terms.paymentRequestId ?? null,
    });
    if (!receiver) return this.creation.replayOr(intent, new ReceiverNotFound());
    if (receiver.id === sender.id) return this.creation.replayOr(intent, new SelfTransfer());
    if (exceedsMaxFee(intent)) return this.creation.replayOr(intent, new FeeChanged());
    return this.creation.start(requester, intent, { complete, sender });
  }
}
